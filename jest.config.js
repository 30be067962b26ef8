const shared = {
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['ts-jest', { useESM: true }] },
  modulePathIgnorePatterns: ['<rootDir>/dist', '<rootDir>/test/bench'],
  moduleNameMapper: {
    // Fastify's middleware plugin require()s an ESM-only release, which Jest cannot before Node 24.
    '^path-to-regexp$': '<rootDir>/node_modules/path-to-regexp',
    '^nestjs-ext-components$': '<rootDir>/libs/core/src/index.ts',
    '^nestjs-ext-components/client$': '<rootDir>/libs/core/src/client.ts',
    '^nestjs-ext-components/(\\w+)$': '<rootDir>/libs/$1/src/index.ts',
    '^#(core|data|direct)$': '<rootDir>/libs/$1/src/internal.ts',
    '^(\\.{1,2}/.*)\\.js$': ['$1.js', '$1.ts'],
  },
};

const project = (displayName, pattern) => ({
  ...shared,
  displayName,
  testMatch: [`<rootDir>/${pattern}`],
});

export default {
  testTimeout: 60_000,
  // Node never frees the ES modules of a finished test file, so a worker is replaced as it grows.
  workerIdleMemoryLimit: '1GB',
  globalSetup: '<rootDir>/test/support/find-browser.js',
  projects: [
    project('unit', '{libs,apps}/**/*.spec.ts'),
    project('e2e', 'test/e2e/**/*.spec.ts'),
    { ...project('data', 'test/data/**/*.spec.ts'), globals: { DATABASES: ['sqlite'] } },
    {
      ...project('servers', 'test/data/**/*.spec.ts'),
      globals: { DATABASES: ['postgres', 'mariadb'] },
    },
    project('widgets', 'test/widgets/**/*.spec.ts'),
    project('autocrud', 'test/autocrud/**/*.spec.ts'),
    project('browser', 'test/browser/**/*.spec.ts'),
    project('built', 'test/built/**/*.spec.ts'),
    project('fuzz', 'test/fuzz/**/*.spec.ts'),
    project('installs', 'test/installs/**/*.spec.ts'),
    project('samples', 'test/samples/**/*.spec.ts'),
  ],
};
