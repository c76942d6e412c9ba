/** An error of the call itself, which the client throws under the name `type`. */
export class ApiError extends Error {
  constructor(
    readonly type: string,
    message: string,
    readonly athenaErrorCode?: string,
  ) {
    super(message);
  }
}

export const invalidRequest = (message: string, code = 'INVALID_INPUT'): ApiError =>
  new ApiError('InvalidRequestException', message, code);

/** A statement that Athena does not accept. */
export const malformed = (message: string): ApiError => invalidRequest(message, 'MALFORMED_QUERY');

/** Tells a gap in the stand-in from a fault in the statement. */
export const notImplemented = (what: string): ApiError =>
  invalidRequest(`Athena has ${what}, but the stand-in does not.`, 'NOT_IN_STAND_IN');

export const ErrorCategory = { system: 1, user: 2 } as const;
export const ErrorType = {
  internal: 100,
  iceberg: 233,
  user: 1000,
  syntax: 1006,
  notSupported: 1200,
  notFound: 1301,
} as const;

/** What ends a started statement as FAILED. */
export class QueryFailure extends Error {
  constructor(
    reason: string,
    readonly errorType: number,
    readonly category: number = ErrorCategory.user,
    readonly retryable = false,
  ) {
    super(reason);
  }
}

function errorTypeOf(name: string, isUserError: boolean): number {
  if (name.startsWith('ICEBERG_')) return ErrorType.iceberg;
  if (name === 'SYNTAX_ERROR' || name === 'COLUMN_NOT_FOUND') return ErrorType.syntax;
  if (name === 'NOT_SUPPORTED') return ErrorType.notSupported;
  if (name === 'TABLE_NOT_FOUND' || name === 'SCHEMA_NOT_FOUND') return ErrorType.notFound;
  return isUserError ? ErrorType.user : ErrorType.internal;
}

/** Athena reports an engine's error as its name, then its message. */
export function engineFailure(name: string, message: string, isUserError = true): QueryFailure {
  const category = isUserError ? ErrorCategory.user : ErrorCategory.system;
  return new QueryFailure(`${name}: ${message}`, errorTypeOf(name, isUserError), category);
}

export const moreRunsNeeded = (command: 'OPTIMIZE' | 'VACUUM'): QueryFailure =>
  engineFailure(`ICEBERG_${command}_MORE_RUNS_NEEDED`, `Run ${command} again to process the rest`);
