import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';

const RECEIVER = `
  const fs = require('fs');
  const [inbox, conduct] = process.argv.slice(1);
  const { keeps, status, hangs } = JSON.parse(fs.readFileSync(conduct));
  const message = { subject: process.env.HDDLOG_SUBJECT, body: fs.readFileSync(0, 'utf8'), args: process.argv.slice(3) };
  if (keeps) fs.appendFileSync(inbox, JSON.stringify(message) + '\\n');
  if (status) console.error('no route');
  if (hangs) setInterval(() => {}, 1000);
  process.exitCode = status;`;

/** A notify command that keeps what it is given, and the configuration that names it. */
export class Mailbox {
  constructor(machine, settings = {}, ...args) {
    [this.inbox, this.conduct] = [machine.file('inbox'), machine.file('conduct')];
    this.command = [process.execPath, '-e', RECEIVER, this.inbox, this.conduct, ...args];
    this.config = machine.file('notify.json');
    writeFileSync(this.config, JSON.stringify({ notify: this.command, ...settings }), { mode: 0o600 });
    this.behave();
  }

  behave(conduct = {}) {
    writeFileSync(this.conduct, JSON.stringify({ keeps: true, status: 0, ...conduct }));
  }

  /** The messages since the last call. */
  collect() {
    if (!existsSync(this.inbox)) return [];
    const lines = readFileSync(this.inbox, 'utf8').trimEnd().split('\n');
    rmSync(this.inbox);
    return lines.map((line) => JSON.parse(line));
  }
}
