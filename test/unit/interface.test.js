// Each file is what describeInterface said of one release. None is ever edited or made again.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeInterface } from '../support/interface.js';

let described;
const present = () => (described ??= describeInterface());

describe.each(['interface-1.json', 'interface-2.json'])('%s', (name) => {
  const released = JSON.parse(readFileSync(new URL(`../frozen/${name}`, import.meta.url), 'utf8'));

  test.each(Object.keys(released))('nothing released is missing or changed: %s', async (part) => {
    const facts = new Set((await present())[part]);
    expect(released[part].filter((fact) => !facts.has(fact))).toEqual([]);
  });

  test('no released JSON key has gained a second type', async () => {
    const facts = new Set(released.schema);
    const pathOf = (fact) => fact.split(': ')[0];
    const paths = new Set(released.schema.map(pathOf));
    expect((await present()).schema.filter((fact) => paths.has(pathOf(fact)) && !facts.has(fact))).toEqual(
      [],
    );
  });
});
