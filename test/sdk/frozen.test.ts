import { frozen } from "../../hosts/moddable/frozen.js";

test("equal parts of constants become one frozen object", () => {
  const row = () => ({ layout: [1, { min: 0, max: 9 }] });
  const [first, second] = [frozen({ row: row() }), frozen([row()])];
  expect(second[0]).toBe(first.row);
  expect(second).toEqual([row()]);
  expect(Object.isFrozen(second[0].layout[1])).toBe(true);
});

test("a part that two constants hold is still the same in both", () => {
  frozen([{ id: "twin" }]);
  const part = { id: "twin" };
  expect(frozen([part])[0]).toBe(frozen({ part }).part);
});

test("a constant that was frozen by itself keeps its identity", () => {
  const [one, other] = [frozen({}), frozen({})];
  const list = frozen([{}, one, other]);
  expect([list.indexOf(one), list.indexOf(other)]).toEqual([1, 2]);
});

class Kind {
  size = 1;
}

test.each([
  [{ size: 1 }, new Kind()],
  [[1], ["1"]],
  [[], new Array(2)],
  [
    { a: 1, b: 2 },
    { b: 2, a: 1 },
  ],
  [{ a: undefined }, {}],
  [[() => 1], [() => 1]],
  [/a/, /b/],
])("%p and %p stay apart", (one, other) => {
  const [first, second] = frozen([one, other]);
  expect(first).not.toBe(second);
});
