// Each test file has its own copy of process.env, which the processes that it starts inherit.
if (process.env.CHILD_COVERAGE) process.env.NODE_V8_COVERAGE = process.env.CHILD_COVERAGE;

// Node reads these certificates at each start, which can nearly double its time, and no unit test needs them.
delete process.env.NODE_EXTRA_CA_CERTS;
