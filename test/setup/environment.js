// Each test file has its own copy of process.env, which the processes that it starts inherit.
if (process.env.CHILD_COVERAGE) process.env.NODE_V8_COVERAGE = process.env.CHILD_COVERAGE;
