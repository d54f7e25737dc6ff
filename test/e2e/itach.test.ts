import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { promisify } from "node:util";
import { NodeClock } from "../../hosts/desktop/host/clock.js";
import { NodeNetwork } from "../../hosts/desktop/host/network.js";
import { Scope } from "../../hosts/desktop/host/scope.js";
import { VirtualInfrared } from "../../hosts/simulator/virtual-infrared.js";
import { Emitter } from "../../src/rack/emitter.js";
import { ItachServer } from "../../src/surfaces/itach/itach-server.js";
import { AS_PASTED } from "../ir/pasted-forms.js";
import { nec, receive } from "../ir/signals.js";

/** As Home Assistant's integration uses the library. With no MAC address, it listens for no beacon. */
const CLIENT = `
import logging, sys, pyitachip2ir
logging.basicConfig(stream=sys.stdout, level=logging.INFO)
itach = pyitachip2ir.ITachIP2IR(None, "127.0.0.1", int(sys.argv[1]))
assert itach.ready(5000)
itach.addDevice("tv", 1, 2, "UP\\n" + sys.argv[2] + "\\n")
itach.send("tv", "UP", 2)
`;

const hasClient = spawnSync("python3", ["-c", "import pyitachip2ir"]).status === 0;
if (!hasClient)
  process.stderr.write("Skipped Home Assistant's iTach client: python3 has no pyitachip2ir2.\n");

(hasClient ? test : test.skip)(
  "Home Assistant's iTach client sends a code through the server",
  async () => {
    const free = createServer().listen(0, "127.0.0.1");
    await once(free, "listening");
    const listen = (free.address() as AddressInfo).port;
    await once(free.close(), "close");

    const scope = new Scope(console.error);
    const clock = new NodeClock(scope);
    const infrared = new VirtualInfrared(clock);
    const host = {
      clock,
      infrared,
      network: new NodeNetwork(scope, "127.0.0.1"),
      system: {},
      log: console.error,
    };
    new ItachServer(host as any, new Emitter(host)).apply({ itach: { listen } });
    try {
      const pronto = AS_PASTED.Pronto([...nec(4, 2), 40_000]);
      const { stdout } = await promisify(execFile)("python3", ["-c", CLIENT, `${listen}`, pronto]);
      expect(stdout).toContain("Response:completeir,1:2,1");
      const codes = infrared.sent.map(({ timings }) => receive(timings).code);
      expect(codes).toEqual(Array(2).fill({ protocol: "nec", address: 4, command: 2 }));
    } finally {
      scope.close();
    }
  },
  30_000,
);
