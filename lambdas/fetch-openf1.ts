import { fetchOpenF1Task } from '../lib/aws/handlers/fetch-openf1';
import { type Handler, handlerFor } from '../lib/aws/handlers/task';

export const handler: Handler = handlerFor(fetchOpenF1Task);
