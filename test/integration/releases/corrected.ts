/**
 * For each release, the results that were corrected since, each with the tests of that release which expect the old
 * one: the file, and the start of the test's name. docs/upgrading.md tells users of each.
 */
export const CORRECTED: Record<string, Record<string, string[]>> = {
  '0.1.0': {},
  '0.2.0': {},
};
