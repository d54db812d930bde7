// Scores the verdict on drives with known outcomes. docs/rules.md has the figures.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { failureRate, wilsonInterval } from '../../src/health/odds.ts';
import { readRows } from './drive-stats.js';
import * as scores from './scores.js';

const USAGE = `Usage: npm run score -- FOLDER [--mails N] [--write-odds]
  FOLDER has thresholds.json, and any of failed*.csv, cohort*.csv and lives*.csv, which may be gzipped
  --mails N     also print the mails of N failing and N surviving drives of each file of lives
  --write-odds  rewrite src/health/outcomes.json, the odds that hddlog prints, from the cohort`;

const { JUDGES, failedInYear, median } = scores;
const grouped = (number) => number.toLocaleString('en');

/** `75.5 (74.6 to 76.4)`, in per cent. */
function share(items, isCounted) {
  if (items.length === 0) return '-';
  const count = items.filter(isCounted).length;
  const digits = count / items.length < 0.1 ? 2 : 1;
  const [low, high] = wilsonInterval(count, items.length);
  const percent = (part) => (100 * part).toFixed(digits);
  return `${percent(count / items.length)} (${percent(low)} to ${percent(high)})`;
}

function printTable(title, rows) {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => String(row[i]).length)));
  console.log(`\n${title}`);
  for (const row of rows)
    console.log(`  ${row.map((cell, i) => String(cell).padEnd(widths[i])).join('   ')}`.trimEnd());
}

const byJudge = (cells) => Object.entries(JUDGES).map(([name, flags]) => [name, ...cells(flags)]);

function scoreFailed(name, rows) {
  const drives = scores.firstSights(rows);
  printTable(`${name}: ${grouped(drives.length)} failed drives on their last day, at first sight`, [
    ['', 'Flagged, %'],
    ...byJudge((flags) => [share(drives, flags)]),
  ]);
}

function scoreCohort(name, rows, options) {
  const drives = scores.firstSights(rows);
  const survivors = drives.filter((drive) => !failedInYear(drive));
  printTable(
    `${name}: ${grouped(drives.length)} drives, of which ${grouped(survivors.length)} survived a year`,
    [
      ['', 'Survivors flagged, %', 'Flagged that failed, %'],
      ...byJudge((flags) => [share(survivors, flags), share(drives.filter(flags), failedInYear)]),
    ],
  );
  const outcomes = scores.outcomesBySigns(drives);
  printTable(`${name}: the odds`, [
    ['Signs', 'Drives', 'Failed', 'One in'],
    ...Object.entries(outcomes.signs).map(([signs, group]) => {
      const rate = failureRate(group);
      const odds = rate ? `${rate.oneIn} (${rate.oneInLow} to ${rate.oneInHigh})` : 'too few to say';
      return [signs, grouped(group.drives), group.failed, odds];
    }),
  ]);
  if (options['write-odds'])
    writeFileSync('src/health/outcomes.json', `${JSON.stringify(outcomes, null, 2)}\n`);
}

function scoreLives(name, rows, options) {
  const lives = scores.lives(rows);
  const [failed, survived] = [lives.filter(scores.hasFailed), lives.filter((it) => !scores.hasFailed(it))];
  printTable(
    `${name}: ${grouped(failed.length)} failed and ${grouped(survived.length)} survived, day by day`,
    [
      [
        '',
        'Failed flagged, %',
        'Survivors flagged, %',
        'Median days of warning',
        'Flagged from the first row',
      ],
      ...byJudge((flags) => {
        const { days, fromStart } = scores.warningTimes(failed, flags);
        const ever = (life) => life.some(flags);
        const warning = days.length > 0 ? median(days) : '-';
        return [share(failed, ever), share(survived, ever), warning, `${fromStart} of ${days.length}`];
      }),
    ],
  );
  printTable(`${name}: mails, with one check a day and nothing accepted`, [
    ['', 'Days a drive', 'Mails a drive', 'Of which reminders', 'Median, if any'],
    ['Failed', ...mailCounts(failed)],
    ['Survived', ...mailCounts(survived)],
  ]);
  for (const group of [failed, survived]) printMails(group, Number(options.mails));
}

const mailsOf = (life) => life.filter(({ mail }) => mail !== null);

function mailCounts(lives) {
  const mailed = lives.map(mailsOf).filter((mails) => mails.length > 0);
  const perDrive = (days) => (lives.length > 0 ? (days.length / lives.length).toFixed(2) : '-');
  return [
    perDrive(lives.flat()),
    perDrive(mailed.flat()),
    perDrive(mailed.flat().filter(({ isReminder }) => isReminder)),
    mailed.length > 0 ? median(mailed.map((mails) => mails.length)) : '-',
  ];
}

/** Of drives that had any, spread evenly over the file. */
function printMails(lives, most) {
  const mailed = lives.filter((life) => mailsOf(life).length > 0);
  const count = Math.min(most, mailed.length);
  for (let i = 0; i < count; i++) {
    const life = mailed[Math.floor(((i + 0.5) * mailed.length) / count)];
    const { drive, daysToFailure } = life[0].row;
    console.log(
      `\n=== ${drive}, which ${daysToFailure === null ? 'survived' : `failed ${daysToFailure} days after its first row`}`,
    );
    for (const { row, mail } of mailsOf(life))
      console.log(`--- ${row.time.toISOString().slice(0, 10)}\n${mail}`);
  }
}

const KINDS = { failed: scoreFailed, cohort: scoreCohort, lives: scoreLives };

try {
  const { values, positionals } = parseArgs({
    options: { mails: { type: 'string', default: '0' }, 'write-odds': { type: 'boolean' } },
    allowPositionals: true,
  });
  if (positionals.length !== 1) throw new Error('Name one folder.');
  if (!/^\d+$/.test(values.mails)) throw new Error('--mails takes a whole number.');
  // npm runs a script in the project's folder, and says where it was called.
  const folder = resolve(process.env.INIT_CWD ?? '', positionals[0]);
  const files = Object.keys(KINDS).flatMap((kind) =>
    readdirSync(folder)
      .filter((name) => name.startsWith(kind) && /\.csv(\.gz)?$/.test(name))
      .map((name) => ({ kind, name })),
  );
  if (files.length === 0) throw new Error(`${folder} has no such files.`);
  if (values['write-odds'] && files.filter(({ kind }) => kind === 'cohort').length !== 1)
    throw new Error('--write-odds needs exactly one cohort file.');
  const thresholds = JSON.parse(readFileSync(join(folder, 'thresholds.json'), 'utf8'));
  console.log('Each share has its 95 % interval.');
  for (const { kind, name } of files) KINDS[kind](name, readRows(join(folder, name), thresholds), values);
} catch (error) {
  console.error(`${error.message}\n${USAGE}`);
  process.exitCode = 2;
}
