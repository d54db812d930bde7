import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import * as v from 'valibot';
import { decodeText } from '../common/encoding.js';
import { listed } from '../common/text.js';
import { DRIVE_RULES } from '../health/finding.js';
import { ConfigMistake, type Config } from '../health/settings.js';
import type { Selector } from '../report/selector.js';

/** No drive is rated for more, so a higher limit is in Fahrenheit, and would never be reached. */
const HOTTEST = 100;

const atLeast = (least: number) =>
  v.optional(v.pipe(v.number('must be a number'), v.minValue(least, `must be ${least} or more`)));
const pattern = () => v.optional(v.string('must be text in quotes'));

function exactly<Entries extends v.ObjectEntries>(entries: Entries) {
  const known = listed(Object.keys(entries), 'or');
  return v.pipe(
    v.custom(
      (input) => typeof input === 'object' && input !== null && !Array.isArray(input),
      'must be an object in { }',
    ),
    v.strictObject(entries, `is not a setting; use ${known}`),
  );
}

const exclusion = () => ({
  serial: pattern(),
  model: pattern(),
  path: pattern(),
  exclude: v.optional(v.boolean('must be true or false')),
});

const namesDrives = ({ serial, model, path }: Selector) => (serial ?? model ?? path) !== undefined;

const notifying = () => ({
  notify: v.optional(
    v.pipe(
      v.array(
        v.string('must be text in quotes'),
        'must be a list in [ ] of a program and its arguments; no shell is run',
      ),
      v.check(([program]) => Boolean(program), 'must start with a program'),
    ),
  ),
  notifyFormat: v.optional(v.picklist(['text', 'json'], 'must be "text" or "json"')),
  notifySeconds: v.optional(
    v.pipe(
      v.number('must be a number'),
      v.gtValue(0, 'must be above 0'),
      v.maxValue(3600, 'must be 3600 or less'),
    ),
  ),
});

function schema(): v.GenericSchema<unknown, Config> {
  const settings = {
    ignore: v.optional(
      v.array(
        v.picklist(
          DRIVE_RULES,
          (issue) => `is ${issue.received}, which is not a rule on a drive; docs/rules.md lists them`,
        ),
        'must be a list in [ ]',
      ),
    ),
    reallocatedWarning: atLeast(0),
    reallocatedCritical: atLeast(1),
    reallocatedRiseCritical: atLeast(1),
    reallocatedWithPendingCritical: atLeast(1),
    pendingCritical: atLeast(1),
    uncorrectableCritical: atLeast(1),
    maxTemperature: v.optional(
      v.pipe(atLeast(1).wrapped, v.maxValue(HOTTEST, `must be ${HOTTEST} or less: it is in degrees Celsius`)),
    ),
    growthDays: atLeast(0),
    asleepDays: atLeast(0),
    sasLinkNoise: atLeast(0),
    selftestDays: atLeast(1),
    reminderDays: atLeast(0),
  };
  const drive = v.pipe(
    exactly({ ...exclusion(), name: pattern(), ...settings }),
    v.check((entry) => namesDrives(entry), 'must name its drives by serial, model or path'),
  );
  return exactly({
    defaults: v.optional(exactly(settings), {}),
    drives: v.optional(v.array(drive, 'must be a list in [ ]'), []),
    ...notifying(),
  });
}

/** JSON, in which comments and trailing commas are allowed. A mistake is named with its line and column. */
export function parseConfig(path: string, bytes: Buffer): Config {
  const { text } = decodeText(bytes);
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const mistake = (offset: number, what: string) => {
    const lines = text.slice(0, offset).split('\n');
    const place = `${path}:${lines.length}:${(lines.at(-1)?.length ?? 0) + 1}`;
    return new ConfigMistake(`${place}: ${what}.`, usableParts(tree, errors));
  };

  if (errors[0])
    throw mistake(
      errors[0].offset,
      printParseErrorCode(errors[0].error)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase(),
    );
  const repeated = tree && repeatedKey(tree);
  if (repeated) throw mistake(repeated.offset, `"${String(repeated.value)}" is given twice`);

  const result = v.safeParse(schema(), tree ? getNodeValue(tree) : {}, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const node = tree && findNodeAtLocation(tree, issue.path?.map(({ key }) => key as string | number) ?? []);
  const place = node?.parent?.type === 'property' ? node.parent : node;
  throw mistake(place?.offset ?? 0, `${v.getDotPath(issue) ?? 'the file'} ${issue.message}`);
}

/** The parser goes on after an error. A command that has one inside it may not be what was meant, and is left out. */
function usableParts(tree: Node | undefined, errors: ParseError[]): Config {
  const isWhole = (node: Node) =>
    !errors.some(({ offset }) => offset >= node.offset && offset < node.offset + node.length);
  const nodeAt = (key: string) => tree && findNodeAtLocation(tree, [key]);
  const parsed = <Value>(schema: v.GenericSchema<unknown, Value>, node: Node | undefined) => {
    const result = node && v.safeParse(schema, getNodeValue(node));
    return result?.success ? result.output : undefined;
  };
  const { notify, notifyFormat, notifySeconds } = notifying();
  const command = nodeAt('notify');
  const entries = nodeAt('drives')?.children?.flatMap((node) => parsed(v.object(exclusion()), node) ?? []);
  return {
    defaults: {},
    drives: entries?.filter(namesDrives) ?? [],
    notify: command && isWhole(command) ? parsed(notify, command) : undefined,
    notifyFormat: parsed(notifyFormat, nodeAt('notifyFormat')),
    notifySeconds: parsed(notifySeconds, nodeAt('notifySeconds')),
  };
}

/** JSON would let the last one win without a word. */
function repeatedKey(node: Node): Node | undefined {
  const children = node.children ?? [];
  const keys = node.type === 'object' ? children.flatMap((property) => property.children?.[0] ?? []) : [];
  return (
    keys.find((key, i) => keys.findIndex(({ value }) => value === key.value) < i) ??
    children.map(repeatedKey).find(Boolean)
  );
}
