import { AppBench, simulated } from "../support/app-bench.js";

jest.mock("../../src/features/built-in.js", () => ({
  ...jest.requireActual("../../src/features/built-in.js"),
  WITH_PLAYERS: false,
}));

test("without players, a stored one does nothing, and a streamer is told why", () => {
  const house = { model: "russound-cav66", sources: [{ source: 1, player: "disc-1" }] };
  const box = new AppBench(simulated({ house, disc: "cambridge-851c" }));
  expect(box.patch("house-1", { power: true, source: 1 }).body).not.toHaveProperty("player");
  expect(box.http.request("PUT", "/api/devices/house/sources/1/playing", {})).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining('without the feature "players"') },
  });
});
