/** What programs/conformance.mjs has to see in a runtime that has Node's modules or not, and AsyncLocalStorage or not. */
export function conforming({ hasNode, followsAsync }: { hasNode: boolean; followsAsync: boolean }) {
  const late = (text: string) => (followsAsync ? [text] : []);
  return {
    reasons: {
      thrown: ['error', 'fault', 'failure', 'panic'],
      levels: [
        ...['TRACE trace', 'ASSERT debug', 'INFO info', 'NOTICE info', 'WARNING warn', 'MISTAKE warn'],
        ...['ERROR error', 'FAULT error', 'ALERT fatal', 'FAILURE fatal', 'PANIC fatal'],
      ],
    },
    syncTry: {
      entries: ['WARNING first', 'ERROR no 2.50 on 2020-02-03'],
      early: 0,
      replayed: 2,
      crash: 'PANIC',
    },
    asyncTry: {
      a: ['NOTICE a before', ...late('NOTICE a after'), 'ERROR a ends'],
      b: ['NOTICE b before', ...late('NOTICE b after'), 'PANIC'],
      between: ['NOTICE between'],
      outcomes: [true, true, 7],
    },
    scopes: [
      'before {"id":1,"step":1}',
      'before {"id":2,"step":1}',
      ...(followsAsync ? ['after {"id":1}', 'after {"id":2}'] : ['after {}', 'after {}']),
      'outside {}',
    ],
    translations: ['jeden plik', '3 pliki', '5 plików', 'otwarte', 'Ada wyszła', '3 in all', '  日本|'],
    json: {
      isTimed: true,
      msg: 'saved 7',
      msgid: 'saved {id}',
      values: { id: '7', pin: '[REDACTED]', tags: ['é\n'], bytes: [1] },
      err: ['RangeError', 'away'],
    },
    isCoreShared: true,
    refusals: hasNode
      ? []
      : [
          ...['file', 'syslog', 'log4js'].map((type) => `the dispatcher type "${type}"`),
          ...['dispatchers.configure()', 'the option lexicon', 'capture()'],
        ],
  };
}
