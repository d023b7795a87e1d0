// The results that were corrected after a release, each with the tests of that release which expect the old one:
// the file, and the start of the test's name. docs/upgrading.md tells users of each.

/** Both releases have these tests. */
const IN_0_3_0 = {
  'stack frames name their function': ['ERROR', 'FAULT', 'ALERT', 'FAILURE', 'PANIC'].map(
    (reason) => `report/modes: ${reason} in mode`,
  ),
  "a format function's record gets a line end": ['format/format: text with {"format": [Function format]}'],
  "a type action's details have the action's name": [
    'adapters/routing: typed parameters actions can be added',
  ],
  'view shows all that a record has': [
    'cli/view: a log of the first release is read whole',
    'cli/view: foreign and cut lines pass through',
  ],
};

export const CORRECTED: Record<string, Record<string, string[]>> = {
  '0.1.0': {
    ...IN_0_3_0,
    'an error is not shown as its own cause': [
      'report/uncaught: capture() makes a report of an uncaught error',
    ],
    'a string of tags is split at spaces': ['format/format: any values give exactly one record'],
    'a primitive or a caught object is the cause, and no longer refused': [
      'report/reporter: bad use says what was wrong and what is accepted: 1',
      'report/reporter: bad use says what was wrong and what is accepted: 2',
    ],
    'what is unfinished at close() counts as dropped': ['dispatch/registry: flush and close settle though'],
    'the cookie names each batch of messages': ['adapters/messages: with a slow store'],
    'an error on /?q=x is forwarded to /': [
      'adapters/messages: an uncaught fatal report never redirects in a loop',
    ],
    'a catalog with a flaw is used': [
      'translate/catalog: a broken de.po gives one warning and the source text',
    ],
    'a gap in one script is not filled from another': ['translate/domain: each message falls back by itself'],
    'a source that cannot be read does not stop extract': [
      'cli/extract: a source or catalog that does not parse',
    ],
  },
  '0.2.0': {
    ...IN_0_3_0,
    'view shows all that a record has': [
      ...IN_0_3_0['view shows all that a record has'],
      'cli/view: a report with a comma after it is read',
    ],
    'an error is not shown as its own cause': ['capture/errors: an uncaught error becomes a report'],
    'logger.error() shows the stack': ["logger/logger: the caller's objects stay as they were"],
    'datadog leaves the host to its agent, and has the code': [
      "format/collectors: datadog has Datadog's names",
    ],
    'an object with listen() and close() keeps its fields': ['value/view: servers, clients and proxies'],
    'redact takes { paths }': ['value/secrets: redact refuses {"paths"'],
    'extract changes no file unless a message changes': [
      'cli/extract-sources: a file that is not read keeps its translations when it is left off',
    ],
    'a catalog such as po/de.po is used': [
      'cli/compile: nothing is written when something would be missing: 2',
      'translate/locales: a domain without any catalog gets one warning',
    ],
  },
};
