import { textOf, valueOf } from "../../hosts/browser/installer/forms/typed-text.js";
import { merge } from "../../hosts/browser/installer/merge.js";
import { freshId } from "../../hosts/browser/parts/words.js";

const NUMBERS = { type: "array", items: { type: "integer" } };

test.each([
  ["-3", { type: "integer" }, -3],
  ["007", { type: "string" }, "007"],
  ["latest", { anyOf: [{ type: "integer" }, { type: "string" }] }, "latest"],
  ["1, 2, x", NUMBERS, [1, 2, "x"]],
  ["1, 2; ; 3", { type: "array", items: NUMBERS }, [[1, 2], [], [3]]],
])("%j is typed for a value, and shown for it", (text, schema: any, value) => {
  expect([valueOf(text, schema), textOf(value)]).toEqual([value, text]);
});

test.each([
  ["Frühstück im Bett!", "fruhstuck-im-bett"],
  ["夕食", "new"],
  ["Dinner", "dinner3"],
  ["x".repeat(48), "x".repeat(28)],
])("%s gets the id %s", (name, id) => {
  expect(freshId(name, [{ id: "dinner" }, { id: "dinner2" }])).toBe(id);
});

const [A, B, C] = ["a", "b", "c"].map((id) => ({ id }));
const [ONE, TWO, THREE] = [1, 2, 3].map((when) => ({ when }));

test.each([
  ["two additions", [A], [A, B], [A, C], [A, C, B], false],
  ["two members of one entry", [A], [{ ...A, x: 1 }], [{ ...A, y: 2 }], [{ ...A, x: 1, y: 2 }], false],
  ["a deletion beside an edit", [A, B], [B], [A, { ...B, x: 1 }], [{ ...B, x: 1 }], false],
  [
    "edits of two entries without ids",
    [ONE, TWO],
    [THREE, TWO],
    [ONE, { when: 4 }],
    [THREE, { when: 4 }],
    false,
  ],
  ["an addition that is there already", [ONE], [ONE, TWO], [ONE, TWO, THREE], [ONE, TWO, THREE], false],
  ["two values of one member", [A], [{ ...A, x: 1 }], [{ ...A, x: 2 }], [{ ...A, x: 1 }], true],
  ["an edit of what has been deleted", [A, B], [{ ...A, x: 1 }, B], [B], [{ ...A, x: 1 }, B], true],
  ["two edits of one entry without an id", [ONE], [TWO], [THREE], [TWO, THREE], true],
])("merging %s", (_, base: any, mine, theirs, merged, isClash) => {
  const onClash = jest.fn();
  expect([merge(base, mine, theirs, onClash), onClash.mock.calls.length > 0]).toEqual([merged, isClash]);
});
