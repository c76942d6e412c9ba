import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { HOST } from './environment';

const FIRST_PORT = 20_000;
const PORT_COUNT = 10_000;

/**
 * Picks a free port below the range that the system hands to outgoing connections: a server binds its port only
 * seconds later, or minutes on a first run.
 */
export async function freePort(taken: readonly number[] = []): Promise<number> {
  for (let attempt = 1; ; attempt++) {
    const probe = createServer().listen(FIRST_PORT + Math.floor(Math.random() * PORT_COUNT), HOST);
    try {
      await once(probe, 'listening');
    } catch (error) {
      if (attempt === 50) throw error;
      continue;
    }
    const { port } = probe.address() as AddressInfo;
    await once(probe.close(), 'close');
    if (!taken.includes(port)) return port;
  }
}
