import { runTableTask } from '../lib/aws/handlers/run-table';
import { type Handler, handlerFor } from '../lib/aws/handlers/task';

export const handler: Handler = handlerFor(runTableTask);
