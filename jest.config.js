// Otherwise graphql-js looks for a second copy of itself at each check of a type, which slows large queries.
process.env.NODE_ENV = 'production';

export default {
  testMatch: ['<rootDir>/test/**/*.test.ts'],
  roots: ['<rootDir>/test', '<rootDir>/src'],
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': '@swc/jest' },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': '$1' },
  globalSetup: '<rootDir>/test/support/start-postgres.mjs',
  globalTeardown: '<rootDir>/test/support/stop-postgres.mjs',
  testTimeout: 120_000,
  maxWorkers: 2,
  // Jest keeps each test file's ES modules alive, so a worker is replaced once it has grown.
  workerIdleMemoryLimit: '1500MB',
};
