export const EXIT = {
  /** All was published, warnings and quarantined rows included. */
  ok: 0,
  /** A table was blocked, a step failed or a file was newly rejected. */
  failed: 1,
  /** Wrong usage or an invalid project. */
  usage: 2,
} as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];
