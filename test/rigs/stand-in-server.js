// The half of a stand-in that holds the simulated drives. wire.h gives the layouts.
import { once } from 'node:events';
import { createServer } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';

const REQUEST = 232;
const KINDS = ['scsi', 'ata', 'describe', 'megaraid', 'ciss'];
const DIRECTIONS = ['none', 'in', 'out'];

/** Calls `answer` for each request. It may return a promise, and a reply with `hang` is sent only once that settles. */
export async function serve(address, answer, { latencyMs = 0 } = {}) {
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    let pending = Buffer.alloc(0);
    socket.on('data', async (chunk) => {
      pending = Buffer.concat([pending, chunk]);
      const request = pending.length >= REQUEST && parse(pending);
      if (!request || (request.direction === 'out' && pending.length < REQUEST + request.length)) return;
      pending = Buffer.alloc(0);
      const reply = await answer(request);
      if (reply.hang) await (reply.hang.then ? reply.hang : new Promise(() => {}));
      if (latencyMs) await pause(latencyMs);
      socket.write(format(reply, request));
    });
  });
  await once(server.listen({ ...address, backlog: 4096 }), 'listening');
  return {
    port: server.address().port,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

const parse = (bytes) => ({
  device: bytes.toString('latin1', 0, bytes.indexOf(0)),
  kind: KINDS[bytes[200]],
  direction: DIRECTIONS[bytes[201]],
  command: bytes.subarray(216, 216 + bytes[202]),
  direct: bytes[203] === 1,
  length: bytes.readUInt32LE(204),
  timeoutMs: bytes.readUInt32LE(208),
  flags: bytes.readUInt32LE(212),
  payload: bytes.subarray(REQUEST),
});

function format(
  { error = 0, status = 0, host = 0, sense = Buffer.alloc(0), data = Buffer.alloc(0), claimsAll = false },
  request,
) {
  const returnsData = request.direction === 'in' || ['megaraid', 'ciss'].includes(request.kind);
  const returned = data.subarray(0, returnsData ? request.length : 0);
  const header = Buffer.alloc(44);
  header.writeUInt32LE(error);
  header.set([status, host, sense.length, claimsAll ? 1 : 0], 4);
  header.writeUInt32LE(returned.length, 8);
  sense.copy(header, 12);
  return Buffer.concat([header, returned]);
}
