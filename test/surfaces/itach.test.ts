import type { Stream } from "../../src/host.js";
import { AppBench, simulated } from "../support/app-bench.js";

const LISTEN = 4998;
/** At 40 kHz a period is 25 µs. */
const TAP = "sendir,1:1,77,40000,1,1,96,24,48,800";
const HOLD = "sendir,1:3,5,40000,10,3,96,24,48,3952";

function start(settings: object = { itach: { listen: LISTEN } }) {
  const bench = new AppBench(simulated({}, settings), { startMs: 100 });
  let heard = "";
  let isOpen = true;
  const buffer = Buffer.alloc(1024);
  const stream: Stream = bench.host.network.connect("127.0.0.1", LISTEN, {
    onReadable: () => void (heard += buffer.toString("latin1", 0, stream.read(buffer, 0, buffer.length))),
    onWritable: () => undefined,
    onClose: () => void (isOpen = false),
  } as any);
  bench.clock.advance(10);
  return Object.assign(bench, {
    stream,
    sent: bench.host.infrared.sent,
    isOpen: () => isOpen,
    say(text: string, waitMs = 100) {
      for (let at = 0; at < text.length && isOpen; bench.clock.advance(1))
        at += stream.write(Buffer.from(text, "latin1"), at, text.length - at);
      bench.clock.advance(waitMs);
      const answer = heard;
      heard = "";
      return answer;
    },
  });
}

test("it is off until the settings name it, and ends when they no longer do", () => {
  expect(start({}).isOpen()).toBe(false);
  const bench = start();
  bench.reconfigure({ name: "Loft" });
  expect([bench.isOpen(), bench.get("/api/system").itach]).toEqual([true, { clients: 1 }]);
  bench.reconfigure({ itach: undefined });
  bench.clock.advance(10);
  expect([bench.isOpen(), bench.get("/api/system").itach]).toEqual([false, undefined]);
});

test("a code that comes in pieces is sent, and is complete once its gap is over", () => {
  const bench = start();
  expect(bench.say(TAP.slice(0, 20)) + bench.say(`${TAP.slice(20)}\r\n`, 10)).toBe("");
  expect(bench.sent).toMatchObject([{ timings: [2400, 600, 1200], carrierHz: 40_000 }]);
  expect(bench.say("")).toBe("completeir,1:1,77\r");
});

test("two taps are both sent, though the client hangs up at once", () => {
  const bench = start();
  bench.say(`${TAP}\r${TAP}\r`, 0);
  bench.stream.close();
  bench.clock.advance(200);
  expect(bench.sent).toHaveLength(2);
});

test("the repeated part follows as often as was asked, and for longer if the command comes again", () => {
  const bench = start();
  expect(bench.say(`${HOLD}\r`, 2000)).toBe("completeir,1:3,5\r");
  expect(bench.sent.splice(0).map(({ timings }) => timings)).toEqual([
    [2400, 600, 1200],
    ...Array(9).fill([1200]),
  ]);
  expect(bench.say(`${HOLD}\r`, 450) + bench.say(`${HOLD}\r`, 2000)).toBe("completeir,1:3,5\r");
  expect(bench.sent).toHaveLength(14);
});

test("stopir ends the repeats", () => {
  const bench = start();
  expect(bench.say(`${HOLD}\r`, 250) + bench.say("stopir,1:3\r", 2000)).toBe("stopir,1:3\r");
  expect(bench.sent).toHaveLength(3);
});

test("more codes than can wait are answered as busy, and a box with no emitter still answers", () => {
  const bench = start();
  expect(bench.say(`${TAP}\r`.repeat(18), 5)).toBe("busyIR,1:1,77\r");
  bench.say("", 1000);
  bench.host.infrared.send = () => false;
  expect(bench.say(`${TAP}\r`)).toBe("completeir,1:1,77\r");
});

test.each([
  ["getdevices", "device,0,0 WIFI\rdevice,1,3 IR\rendlistdevices"],
  ["getversion", expect.stringMatching(/^ampbridge-\d/)],
  ["get_IR,1:2", "IR,1:2,IR"],
  ["set_IR,1:3,IR_BLASTER", "IR,1:3,IR_BLASTER"],
  ["set_IR,1:3,SENSOR", "ERR_1:3,023"],
  ["getstate,1:1", "ERR_0:0,001"],
  ["sendir,4:1,1,40000,1,1,96,24", "ERR_0:0,002"],
  ["sendir,1:4,1,40000,1,1,96,24", "ERR_0:0,003"],
  ["sendir,1:1,65536,40000,1,1,96,24", "ERR_1:1,004"],
  ["sendir,1:1,1,455000,1,1,96,24", "ERR_1:1,005"],
  ["sendir,1:1,1,40000,0,1,96,24", "ERR_1:1,006"],
  ["sendir,1:1,1,40000,2,2,96,24", "ERR_1:1,007"],
  ["sendir,1:1,1,40000,1,1,50000,24", "ERR_1:1,008"],
  ["sendir,1:1,1,40000,1,1,96,x", "ERR_1:1,009"],
  ["sendir,1:1,1,40000,1,1,96,24,48", "ERR_1:1,010"],
  [`sendir,1:1,1,40000,1,1${",96".repeat(2000)}`, "ERR_0:0,015"],
  ["sendir,1:1,1", "ERR_1:1,017"],
  [`sendir,1:1,1,40000,1,1${",96".repeat(514)}`, "ERR_1:1,020"],
  ["sendir,1:1,1,40000,1,1,96,24,48A", "ERR_1:1,021"],
  ["sendir,1:1,1,40000,1,1,96,24B", "ERR_1:1,022"],
])("line %# is answered with nothing sent, and the next is obeyed", (line, answer) => {
  const bench = start();
  expect([bench.say(`${line}\r`).replace(/\r$/, ""), bench.sent]).toEqual([answer, []]);
  expect(bench.say(`${TAP}\r`)).toBe("completeir,1:1,77\r");
});

test("its port may be no other server's", () => {
  const bench = start({});
  const itach = { listen: LISTEN };
  const settings = simulated({ wing: "htd-lync6" }, { itach, shares: [{ port: "wing", listen: LISTEN }] });
  expect(bench.reconfigure(settings).body.field).toBe("itach.listen");
  expect(bench.reconfigure({ itach: { listen: 80 } }).body.field).toBe("itach.listen");
});
