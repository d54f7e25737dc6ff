import { frozen } from "../../../src/frozen.js";
import type { FirmwareSlots, SerialPorts } from "../../../src/host.js";
import type { Board } from "../../../src/system/box/board.js";
import { VirtualRadio } from "../../simulator/virtual-radio.js";
import type { EventLoop } from "../event-loop.js";
import { startFirmware } from "../firmware.js";
import { endSharing } from "../frozen.js";

/** The firmware on Linux, for tests: a box with no pins, whose two networks are loopback addresses. */

const BOARD: Board = frozen({ id: "linux", name: "Linux", chip: "esp32", flashMegabytes: 4, pins: {} });
/** 127.0.0.1 */
const STATION_ADDRESS = 0x7f000001;
/** 127.0.0.2 */
const ACCESS_POINT_ADDRESS = 0x7f000002;

/** An image is checked as on the chip, and then dropped. */
const SLOTS: FirmwareSlots = frozen({
  slotBytes: 0x1f0000,
  simulated: true,
  state: () => "confirmed",
  confirm: ignore,
  begin: () => ({ write: ignore, activate: ignore, abandon: ignore }),
});

function ignore(): void {}

function noSerialPorts(loop: EventLoop): SerialPorts {
  return {
    open(_path, _baud, listener) {
      const refusal = loop.soon(() => listener.onClose("this build has no serial ports"));
      return { read: () => 0, write: () => 0, close: () => refusal.close() };
    },
    list: (done) => loop.soon(() => done([])),
  };
}

export default function main(): void {
  // The SDK makes this for its simulator's window. It would take heap that a chip keeps for the firmware.
  delete (globalThis as { screen?: unknown }).screen;
  const router = { ssid: "Loopback", password: "loopback", address: STATION_ADDRESS };
  startFirmware((loop) => ({
    board: BOARD,
    radio: new VirtualRadio(loop, ACCESS_POINT_ADDRESS, [router]),
    panel: { isButtonDown: () => false, setLed: ignore },
    serial: noSerialPorts(loop),
    firmware: SLOTS,
    usePins: ignore,
  }));
}

endSharing();
