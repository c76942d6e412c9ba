import { fetchOpenF1Task } from '../lib/deployed/handlers/fetch-openf1';
import { type Handler, handlerFor } from '../lib/deployed/handlers/task';

export const handler: Handler = handlerFor(fetchOpenF1Task);
