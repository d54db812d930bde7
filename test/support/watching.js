import { Machine } from './machine.js';

/** A drive's findings other than notes, as in `warning pending`. */
export const alerts = ({ findings }) =>
  findings.filter(({ severity }) => severity !== 'note').map(({ severity, rule }) => `${severity} ${rule}`);

/** A drive at /dev/sda that `check` has seen once. Change its `spec`, and `check` again. */
export async function watching(drive) {
  const machine = new Machine({ '/dev/sda': drive });
  const check = async (options = '') => (await machine.json(`check ${options}`)).drive;
  return { machine, spec: drive.spec, check, first: await check() };
}

/** Lets time pass, and gives what `check --changes` then says, as in `new pending`. Reminders are left out. */
export async function changes(machine, options = '', days = 1 / 24) {
  machine.advance(days);
  const { stdout } = await machine.run(`check --changes --json ${options}`);
  const news = stdout === '' ? [] : JSON.parse(stdout).news;
  return news.flatMap(({ change, finding }) => (change === 'standing' ? [] : `${change} ${finding.rule}`));
}
