import { runTableTask } from '../lib/deployed/handlers/run-table';
import { type Handler, handlerFor } from '../lib/deployed/handlers/task';

export const handler: Handler = handlerFor(runTableTask);
