// The simulated server: its drives, its clock and its state file, and the commands that run on it.
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Machine } from '../machine.js';
import { Drive } from './drive.js';

export const GROWTH_HOURS = 48;
const HOUR_MS = 3_600_000;

/** Rises are short-lived, and no count of reallocated sectors is an alert unless it rises. */
const defaults = { growthDays: GROWTH_HOURS / 24, reallocatedWarning: 5000, reallocatedCritical: 9000 };

export class Server {
  hour = 0;
  /** In hours. */
  clockError = 0;
  /** How far the device names have rotated. */
  firstName = 0;
  /** All that it has ever had. */
  drives = [];
  machine = new Machine();

  #start = this.machine.time.getTime();
  #seconds = 0;
  #stateFile = join(this.machine.stateDirectory, 'check.json');
  #backup = this.machine.file('check.json');
  #config = this.#configure('config.json', { defaults });
  #configWithoutMail = this.#configure('no-mail.json', {
    defaults,
    notify: [this.machine.file('no-such-mailer')],
  });

  /** `twins` is 'with a WWN', 'without a WWN' or nothing. */
  constructor(types, twins) {
    types.forEach((type, slot) => this.add(type, slot));
    this.bays = types.length;
    const twin = {
      type: 'sata',
      serial: 'TWIN',
      wwn: twins === 'with a WWN' ? '5000000a24999999' : undefined,
      isTwin: true,
    };
    if (twins) this.drives.push(new Drive({ ...twin, slot: 10 }), new Drive({ ...twin, slot: 11 }));
  }

  add(type, slot) {
    const number = this.drives.length;
    this.drives.push(new Drive({ type, slot, serial: `SIM${number}`, wwn: `5000000a24${100_000 + number}` }));
    return this.drives.at(-1);
  }

  nextHour() {
    this.hour++;
    this.#seconds = 0;
    this.clockError = 0;
  }

  pathOf({ slot, isTwin }) {
    return `/dev/sd${String.fromCharCode(97 + (isTwin ? slot : (slot + this.firstName) % this.bays))}`;
  }

  /** The drive that hddlog means. It may not have learnt the serial number. */
  driveAt(place, serial) {
    return this.drives.findLast((drive) => drive.place === place && (!serial || drive.serial === serial));
  }

  /** Gives the exit status, the alerts and the news. `check --changes` prints nothing without news, so the alerts come from the metrics. */
  async check({ changes, named = [], skip, mailFails }) {
    const metrics = this.machine.file(`metrics-${this.#seconds}.prom`);
    const { status, stdout } = await this.run(
      `check ${changes ? '--changes --json' : ''} ${skip ? `--skip ${skip}` : ''}`,
      ...named.map((drive) => this.pathOf(drive)),
      ...['--prometheus', metrics, '--config', mailFails ? this.#configWithoutMail : this.#config],
    );
    const news = (changes && stdout ? JSON.parse(stdout).news : []).map(({ change, drive, finding }) => ({
      ...finding,
      change,
      drive: drive && this.driveAt(drive.location, drive.serial),
    }));
    return { status, news, alerts: this.#alertsIn(readFileSync(metrics, 'utf8')) };
  }

  accept(name, rule) {
    return this.run(`accept ${name} ${rule ? `--rule ${rule}` : ''} --config`, this.#config);
  }

  run(line, ...operands) {
    const { drives } = this.machine;
    for (const path of Object.keys(drives)) delete drives[path];
    for (const drive of this.drives) if (!drive.gone) drives[this.pathOf(drive)] = drive.plugIn(this.hour);
    this.tick();
    return this.machine.run(line, ...operands);
  }

  tick() {
    this.#seconds += 5;
    this.machine.time = new Date(
      this.#start + (this.hour + this.clockError) * HOUR_MS + 1000 * this.#seconds,
    );
  }

  backUpState() {
    if (existsSync(this.#stateFile))
      writeFileSync(this.#backup, readFileSync(this.#stateFile), { mode: 0o600 });
  }

  restoreState() {
    this.spoilState('deleted');
    if (existsSync(this.#backup)) renameSync(this.#backup, this.#stateFile);
  }

  spoilState(how) {
    rmSync(this.#stateFile, { recursive: true, force: true });
    // No mode keeps root from reading a file.
    if (how === 'unreadable') mkdirSync(this.#stateFile);
    if (how === 'damaged') writeFileSync(this.#stateFile, '{"format":"hddlog-st');
    if (how === 'newer') writeFileSync(this.#stateFile, '{"format":"hddlog-state","version":999}');
  }

  #configure(name, settings) {
    writeFileSync(this.machine.file(name), JSON.stringify(settings), { mode: 0o600 });
    return this.machine.file(name);
  }

  #alertsIn(metrics) {
    const samples = (name) =>
      [...metrics.matchAll(new RegExp(`^${name}\\{(.*)\\} `, 'gm'))].map(([, labels]) =>
        Object.fromEntries([...labels.matchAll(/(\w+)="([^"]*)"/g)].map((match) => match.slice(1))),
      );
    const places = samples('hddlog_drive_location_info');
    const driveOf = ({ device, serial }) =>
      this.driveAt(places.find((it) => it.device === device && it.serial === serial)?.location, serial);
    return [
      ...samples('hddlog_finding').map((it) => ({ ...it, drive: null })),
      ...samples('hddlog_drive_finding').map((it) => ({ ...it, drive: driveOf(it) })),
    ].filter(({ severity }) => severity !== 'note');
  }
}
