import { MonopriceSimulator } from "../../hosts/simulator/monoprice/monoprice.js";
import { textOf } from "../../hosts/simulator/values.js";
import { fromHex } from "../../src/bytes/hex.js";
import { hexOfText } from "../support/frames.js";
import { SimulatorBench } from "../support/simulator-bench.js";

function unit(model = "monoprice-10761") {
  const bench = new SimulatorBench(MonopriceSimulator, { model });
  const say = (line: string, waitMs?: number) =>
    textOf([...(fromHex(bench.exchange(hexOfText(line), waitMs)) ?? [])]);
  return { simulator: bench.simulator, say };
}

test("a 10761 answers as in the owners' logs, and as soon", () => {
  const { simulator, say } = unit();
  simulator.operate(0, 1, { power: true, volume: 11, treble: 2, balance: 10 });
  simulator.units[0].zones[0].LS = 0;
  expect(say("<11BS14\r", 26)).toBe("<11BS14\r\n#");
  expect(say("?11\r", 49)).toBe("?11\r\n#>1100010000110914200100\r\r\n#");
  expect(say("?10\r", 182).split("\r\n#")).toHaveLength(8);
  expect(say("?21\r")).toBe("?21\r\n#");
  expect([say("?1"), say("7\r")]).toEqual(["?1", "7\r\n#\r\nCommand Error.\r\n#"]);
});

test("a 10761 echoes what it discards: a value out of range, paging, and most things while off", () => {
  const { simulator, say } = unit();
  simulator.operate(0, 1, { power: true });
  const before = JSON.stringify(simulator.units);
  for (const line of ["<11VO39", "<11TR15", "<11CH07", "<11PA01", "<12VO05", "<12MU01"])
    expect(say(`${line}\r`)).toBe(`${line}\r\n#`);
  expect(JSON.stringify(simulator.units)).toBe(before);
});

test("a 44518 has no echo, repeats a setting, and refuses one while off", () => {
  const { simulator, say } = unit("monoprice-44518");
  simulator.operate(0, 1, { power: true, volume: 10, source: 2 });
  simulator.units[0].zones[0].LS = 0;
  expect(say("?11\r")).toBe(">1100010000100707100200 Zone1    Source02\r\n#");
  expect(say("<17MU01\r")).toBe("Command Error.\r\n#");
  say("<17PR01\r");
  expect(say("<17MU01\r")).toBe(">17MU01\r\n#");
  say("<11DT01\r<11PR00\r");
  expect(simulator.zone(0, 1).power).toBe(true);
});

test("the baud rate changes at the CR", () => {
  const { simulator, say } = unit();
  expect(say("<19200\r")).not.toContain("\r\n#");
  expect(simulator.baud).toBe(19200);
});
