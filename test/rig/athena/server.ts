import { once } from 'node:events';
import { createServer, type IncomingMessage, request as forward, type ServerResponse } from 'node:http';
import { json } from 'node:stream/consumers';
import { z } from 'zod';
import { HOST, type Rig } from '../environment';
import { createActions } from './actions';
import { ApiError, invalidRequest, notImplemented } from './errors';

/** Workgroups live in MiniStack. */
const FORWARDED_ACTIONS = /^(Create|Get|List|Update|Delete)WorkGroups?$/;

function respond(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { 'Content-Type': 'application/x-amz-json-1.1' }).end(JSON.stringify(body ?? {}));
}

function respondWithError(response: ServerResponse, thrown: unknown): void {
  const error = thrown instanceof z.ZodError ? invalidRequest(z.prettifyError(thrown)) : thrown;
  if (error instanceof ApiError) {
    respond(response, 400, { __type: error.type, Message: error.message, AthenaErrorCode: error.athenaErrorCode });
  } else {
    respond(response, 500, { __type: 'InternalServerException', Message: String(error) });
  }
}

function passToMiniStack(rig: Rig, request: IncomingMessage, response: ServerResponse): void {
  const { method, url: path, headers } = request;
  const upstream = forward({ host: HOST, port: rig.awsPort, method, path, headers }, (answer) => {
    answer.pipe(response.writeHead(answer.statusCode ?? 500, answer.headers));
  });
  upstream.on('error', () => response.destroy());
  request.pipe(upstream);
}

/** Serves Athena's JSON protocol until this process ends. */
export async function startAthena(rig: Rig): Promise<void> {
  const actions = createActions(rig);
  const server = createServer(async (request, response) => {
    const name = String(request.headers['x-amz-target'] ?? request.url).replace('AmazonAthena.', '');
    if (FORWARDED_ACTIONS.test(name)) return passToMiniStack(rig, request, response);
    try {
      const action = actions[name];
      if (!action) throw notImplemented(name);
      respond(response, 200, await action(await json(request)));
    } catch (error) {
      respondWithError(response, error);
    }
  });
  // Closing an idle connection races with a client's next request on it.
  server.keepAliveTimeout = 0;
  await once(server.listen(rig.athenaPort, HOST), 'listening');
}
