// Makes up a life: an hourly check, and random events between the checks.
import { LOGS } from './drive.js';
import { FAULTS } from './faults.js';
import { Life } from './life.js';
import { Server } from './server.js';

const YEAR_HOURS = 365 * 24;
const SECTIONS = ['smart', 'gpes', 'errors', 'selftests', 'defects', 'phy', 'stats', 'temps'];

/** Mulberry32, so that a seed gives the same life on any release. */
function randomFrom(seed) {
  const below = (limit) => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), seed | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) % limit;
  };
  return { below, oneIn: (odds) => below(odds) === 0, pick: (list) => list[below(list.length)] };
}

function setFault({ life, server }, drive, rule, value) {
  drive.setFault(rule, value, server.hour);
  life.note(`${rule} becomes ${JSON.stringify(value)}`, drive, rule);
}

function changeFault(plot, drive) {
  const { random, server, rules } = plot;
  const rule = random.pick(rules.filter((it) => it in drive.faults));
  if (rule) setFault(plot, drive, rule, FAULTS[rule].next(drive.faults[rule], random, server.hour));
}

function forAWhile({ life, random, later }, drive, condition, mostHours) {
  if (drive[condition]) return;
  drive[condition] = true;
  life.note(`is ${condition}`, drive);
  later(1 + random.below(mostHours), () => {
    if (drive.isReplaced) return;
    drive[condition] = false;
    life.note(`is no longer ${condition}`, drive);
  });
}

function accept({ life, random, rules }, drive) {
  const byPath = !drive.gone && (drive.isTwin || random.oneIn(2));
  const rule = random.oneIn(3) ? random.pick(rules.filter((it) => FAULTS[it].acceptable)) : undefined;
  return byPath || !drive.isTwin ? life.accept(drive, { byPath, rule }) : null;
}

/** Each takes the plot and a drive. Some shape the hour's check, in `plot.check`. */
export const EVENTS = {
  faultChanges: changeFault,
  faultWavers(plot, drive) {
    const rule = plot.random.pick(
      plot.rules.filter((it) => it in drive.faults && FAULTS[it].kind !== 'rise'),
    );
    if (!rule || rule === 'selftest-failed') return;
    const high = FAULTS[rule].next(drive.faults[rule], plot.random);
    const low = rule === 'pending' ? Math.max(high - 8, 0) : drive.faults[rule];
    for (let hours = 0; hours < 5; hours++)
      plot.later(hours + 1, () => setFault(plot, drive, rule, hours % 2 ? low : high));
  },
  accept,
  sleeps: (plot, drive) => forAWhile(plot, drive, 'asleep', 12),
  hangs: (plot, drive) => forAWhile(plot, drive, 'hung', 4),
  goes: (plot, drive) => forAWhile(plot, drive, 'gone', 6),
  logFails({ life, random, later }, drive) {
    const [log, how] = [
      random.pick(LOGS[drive.type]),
      random.pick(['aborts', 'aborts', 'fails', 'fails', 'hangs']),
    ];
    if (drive.failing[log]) return;
    drive.failing[log] = how;
    life.note(`${log} ${how}`, drive);
    later(random.pick([1, 1, 1, 5, 5, 30, Infinity]), () => {
      delete drive.failing[log];
      life.note(`${log} works again`, drive);
    });
  },
  isReplaced(plot, drive) {
    const { life, server, random, later } = plot;
    if (drive.isTwin || drive.type === 'bridged') return;
    Object.assign(drive, { gone: true, isReplaced: true });
    life.note('is replaced', drive);
    later(1 + random.below(4), () => life.forget(drive));
    const successor = server.add(drive.type, drive.slot);
    life.note('is put in', successor);
    plot.isSettled = false;
    if (!random.oneIn(3)) return;
    forAWhile(plot, successor, 'hung', 3);
    later(1, () => forAWhile(plot, successor, 'gone', 3));
  },
  namesShuffle({ life, server }) {
    server.firstName++;
    life.note('the device names change');
  },
  clockIsWrong: (plot) => (plot.check.clockError = plot.random.pick([YEAR_HOURS, -YEAR_HOURS])),
  stateIsLost({ life, server, random, later }) {
    if (server.hour - life.stateTroubleHour < 24) return;
    // Twins can be told apart only by a state that has seen them together.
    const hasTwins = server.drives.some(({ isTwin }) => isTwin);
    life.spoilState(random.pick(['newer', 'unreadable', ...(hasTwins ? [] : ['damaged', 'deleted'])]));
    if (life.isStateUnusable) later(1 + random.below(4), () => life.restoreState());
  },
  // To hddlog, a kill just after the delivery is the same.
  mailFails: (plot) => (plot.mailFailsUntil = plot.server.hour + plot.random.below(4)),
  // A plain check leaves what a kill after saving the state would.
  plainCheck: (plot) => (plot.check.changes = false),
  isKilledBeforeState: (plot) => Object.assign(plot.check, { changes: false, isKilled: true }),
  skips: (plot) => (plot.check.skip = plot.random.pick(SECTIONS)),
  checksOneDrive: (plot, drive) => (plot.check.only = drive),
  runsOverlap: (plot, drive) => (plot.check.overtakenAt = drive),
};

/** While a slow check waits, a drive changes and a quick command sees that. */
async function overtake(plot, drive) {
  const { life, random } = plot;
  if (random.oneIn(6)) forAWhile(plot, drive, random.pick(['hung', 'gone']), 3);
  else changeFault(plot, drive);
  if (random.oneIn(6)) await accept(plot, drive);
  else
    await life.check({
      changes: !random.oneIn(4),
      ...(!drive.gone && random.oneIn(2) && { named: [drive] }),
    });
}

async function hourlyCheck(plot) {
  const { life, server } = plot;
  const { changes, skip, only, overtakenAt, clockError, isKilled } = plot.check;
  const named = only && !only.gone ? [only] : undefined;
  const mailFails = changes !== false && server.hour <= plot.mailFailsUntil;
  // A wrong clock can be noticed, and runs can be put in order, only with a state that knows the right time.
  const hasState = server.hour - life.stateTroubleHour > 6;
  if (clockError && hasState && plot.isSettled) {
    server.clockError = clockError;
    life.note(`the clock is a year ${clockError > 0 ? 'ahead' : 'behind'}`);
  }
  const overlaps =
    overtakenAt && !overtakenAt.isReplaced && !life.isStateUnusable && !server.clockError && !isKilled;
  const isUndone = isKilled && hasState;
  const oddities = [
    changes === false && 'without --changes',
    skip && `--skip ${skip}`,
    named && `of ${only.place}`,
    mailFails && 'whose mail fails',
    isUndone && 'is killed',
  ];
  if (oddities.some(Boolean)) life.note(`a check ${oddities.filter(Boolean).join(', ')}`);

  if (isUndone) life.backUpState();
  await life.check({
    changes,
    skip,
    named,
    mailFails,
    meanwhile: overlaps && (() => overtake(plot, overtakenAt)),
  });
  if (isUndone) life.restoreState();
  plot.isSettled =
    !server.clockError &&
    !named &&
    !isUndone &&
    server.drives.every((it) => it.isReplaced || !(it.gone || it.hung || it.asleep));
}

/** Everything is put right, except that one drive may be left hot, to be reminded of. */
function mend(plot, leavesHeat) {
  const drives = plot.server.drives.filter(({ isReplaced }) => !isReplaced);
  for (const drive of drives) {
    drive.failing = {};
    for (const rule of plot.rules.filter((it) => it in drive.faults && FAULTS[it].kind !== 'rise'))
      setFault(plot, drive, rule, rule === 'pending' ? 0 : []);
  }
  if (leavesHeat) setFault(plot, drives[0], 'temperature', [1]);
}

/** Each life has only some of the faults and events, so that those meet often. */
export async function live(seed, hours) {
  const random = randomFrom(seed);
  const twins = random.oneIn(5) && random.pick(['with a WWN', 'without a WWN']);
  const types = [
    random.pick(['sata', 'sas']),
    ...(twins ? [] : [random.pick(['sata', 'sas', 'bridged', 'bridged'])]),
  ];
  const server = new Server(types, twins);
  const life = new Life(server);
  const rules = Object.keys(FAULTS).filter(
    (rule) => FAULTS[rule].next && random.oneIn(rule === 'pending' ? 1 : 3),
  );
  const events = [
    'faultChanges',
    'faultChanges',
    'faultChanges',
    'accept',
    ...Object.keys(EVENTS).filter(() => random.oneIn(3)),
  ];
  const agenda = [];
  const later = (delay, action) => agenda.push({ hour: server.hour + delay, action });
  const plot = { life, server, random, rules, later, mailFailsUntil: -1, isSettled: true };

  later(hours.eventful + 6, () => mend(plot, hours.calm > 7 * 24));
  await life.check();
  while (server.hour < hours.eventful + hours.calm) {
    server.nextHour();
    plot.check = {};
    for (const { action } of agenda.filter(({ hour }) => hour === server.hour)) await action();
    for (let count = server.hour <= hours.eventful ? random.below(3) : 0; count > 0; count--) {
      const name = random.pick(events);
      life.covered.add(name);
      await EVENTS[name](plot, random.pick(server.drives.filter(({ isReplaced }) => !isReplaced)));
    }
    await hourlyCheck(plot);
  }
  return life;
}
