export default {
  roots: ['<rootDir>/test'],
  // These need Python or the AWS rig, and have commands of their own.
  testPathIgnorePatterns: ['/test/interop/', '/test/aws/', '/test/rig/', '/test/sweeps/'],
  transform: { '\\.ts$': 'ts-jest' },
  testTimeout: 120_000,
};
