import { startRunTask } from '../lib/deployed/handlers/start-run';
import { type Handler, handlerFor } from '../lib/deployed/handlers/task';

export const handler: Handler = handlerFor(startRunTask);
