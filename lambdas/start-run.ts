import { startRunTask } from '../lib/aws/handlers/start-run';
import { type Handler, handlerFor } from '../lib/aws/handlers/task';

export const handler: Handler = handlerFor(startRunTask);
