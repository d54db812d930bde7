import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { SataDrive } from '../../simulator/sata-drive.js';
import { Translator } from '../../simulator/translator.js';
import { start } from '../../support/process.js';
import { HDDLOG, workshop } from '../packages.js';
import { serve } from '../stand-in-server.js';

export const STAND_IN_PACKAGES = ['gcc', 'libc6-dev', 'smartmontools'];

const supervisor = () => join(workshop('linux'), 'sg-io-stand-in');

export function compileStandIn() {
  execFileSync('gcc', [
    '-O2',
    '-Wall',
    '-Werror',
    '-pthread',
    '-o',
    supervisor(),
    join(import.meta.dirname, 'sg-io-stand-in.c'),
  ]);
}

const INQUIRY = Buffer.from([0x12, 0, 0, 0, 36, 0]);

/** Simulated drives behind the real SG_IO ioctl, for any program to read. */
export class StandIn {
  /** Every request that reached a drive. */
  requests = [];
  /** Answers the requests to RAID controllers. */
  controllers = () => ({ error: constants.errno.ENOTTY });
  #devices = new Map();

  static async start(options) {
    const rig = new StandIn();
    // Not in /tmp, which is often mounted without device nodes.
    rig.folder = mkdtempSync(join(workshop('linux'), 'rig-'));
    // A socket's path may be no longer than 107 bytes.
    rig.socket = join(mkdtempSync('/tmp/hddlog-'), 'socket');
    rig.state = join(rig.folder, 'state');
    rig.server = await serve({ path: rig.socket }, (request) => rig.#answer(request), options);
    return rig;
  }

  /** Gives the drive's path. The node is a twin of /dev/null, so nothing could go wrong even without the filter. */
  attach(drive) {
    const path = join(this.folder, `drive${this.#devices.size}`);
    execFileSync('mknod', [path, 'c', '1', '3']);
    this.#devices.set(path, drive instanceof SataDrive ? new Translator(drive) : drive);
    return path;
  }

  #answer(request) {
    if (['megaraid', 'ciss'].includes(request.kind)) return this.controllers(request);
    const device = this.#devices.get(request.device);
    if (!device) return { error: constants.errno.ENOTTY };
    if (request.kind === 'describe') return { status: device.scsi(INQUIRY).data[0] & 0x1f };
    this.requests.push(request);
    const reply = device.scsi(request.command, request.payload);
    return { ...reply, error: constants.errno[reply.errno] };
  }

  run(program, args, options) {
    const env = { ...process.env, HDDLOG_STATE_DIR: this.state, HDDLOG, NODE_EXTRA_CA_CERTS: undefined };
    return start(supervisor(), [this.socket, program, ...args], { env, ...options });
  }

  /** In the script, `hddlog` is the built command. */
  shell(script, ...args) {
    return this.run('bash', [
      '-c',
      `hddlog() { "${process.execPath}" "$HDDLOG" "$@"; }; ${script}`,
      'bash',
      ...args,
    ]);
  }

  hddlog(...args) {
    return this.run(process.execPath, [HDDLOG, ...args]);
  }

  async json(...args) {
    const { stdout, status } = await this.hddlog(...args, '--json');
    const document = JSON.parse(stdout);
    return { ...document, exit: status, drive: document.drives[0] };
  }

  stop() {
    this.server.close();
    for (const path of [this.folder, join(this.socket, '..')]) rmSync(path, { recursive: true, force: true });
  }
}
