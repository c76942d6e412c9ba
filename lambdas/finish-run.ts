import { finishRunTask } from '../lib/aws/handlers/finish-run';
import { type Handler, handlerFor } from '../lib/aws/handlers/task';

export const handler: Handler = handlerFor(finishRunTask);
