// test/frozen/interface-1.json is what describeInterface said of the first release. It is never edited or made again.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { describeInterface } from '../support/interface.js';

const released = JSON.parse(readFileSync(new URL('../frozen/interface-1.json', import.meta.url), 'utf8'));

let described;
const present = () => (described ??= describeInterface());

test.each(Object.keys(released))('nothing released is missing or changed: %s', async (part) => {
  const facts = new Set((await present())[part]);
  expect(released[part].filter((fact) => !facts.has(fact))).toEqual([]);
});

test('no released JSON key has gained a second type', async () => {
  const facts = new Set(released.schema);
  const pathOf = (fact) => fact.split(': ')[0];
  const paths = new Set(released.schema.map(pathOf));
  expect((await present()).schema.filter((fact) => paths.has(pathOf(fact)) && !facts.has(fact))).toEqual([]);
});
