import { checkLeftOut } from "../../src/features/left-out.js";
import { AppBench, simulated } from "../support/app-bench.js";

jest.mock("../../src/features/built-in.js", () => ({
  ...jest.requireActual("../../src/features/built-in.js"),
  WITH_AXIUM_SERVER: false,
}));
jest.mock("../../src/features/features.js", () => ({
  FEATURES: [
    ...jest.requireActual("../../src/features/features.js").FEATURES,
    { name: "bells", isBuiltIn: false, settings: ["rules.when.bell"], routes: ["/api/bells"] },
  ],
}));

const axiumServer = { listen: 17037, zones: ["house-1"] };
const box = (more = {}) => new AppBench(simulated({ house: "htd-lync6" }, more));

test("a box says what it lacks", () => {
  const bench = box();
  expect(bench.get("/api/system").leftOut).toEqual(["axium-server", "bells"]);
  expect(bench.http.request("GET", "/api/bells/front")).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining('without the feature "bells"') },
  });
});

test("new settings of a feature that is left out are refused by name", () => {
  const bench = box();
  expect(bench.reconfigure({ axiumServer })).toMatchObject({
    status: 422,
    body: { detail: expect.stringMatching(/^axiumServer: .* without the feature "axium-server"/) },
  });
  expect(bench.get("/api/config").axiumServer).toBeUndefined();
});

test("stored ones open, start nothing, outlast a save, and can be removed but not changed", () => {
  const bench = box({ axiumServer });
  expect(bench.patch("house-1", { power: true }).status).toBe(200);
  expect(bench.get("/api/system").axiumServer).toBeUndefined();
  expect(bench.reconfigure({ name: "Attic" }).status).toBe(200);
  expect(bench.get("/api/config").axiumServer).toEqual(axiumServer);
  expect(bench.reconfigure({ axiumServer: { ...axiumServer, listen: 17038 } }).status).toBe(422);
  expect(bench.reconfigure({ axiumServer: undefined }).status).toBe(200);
});

test("a stored setting inside a list may move, but not multiply", () => {
  const [bell, other] = [{ when: { bell: "front" } }, { when: {} }];
  const standing = { rules: [bell, other] };
  expect(() => checkLeftOut({ rules: [other, bell] }, standing)).not.toThrow();
  expect(() => checkLeftOut({ rules: [bell, other, bell] }, standing)).toThrow(/^rules\[2\]\.when\.bell: /);
});
