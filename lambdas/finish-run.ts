import { finishRunTask } from '../lib/deployed/handlers/finish-run';
import { type Handler, handlerFor } from '../lib/deployed/handlers/task';

export const handler: Handler = handlerFor(finishRunTask);
