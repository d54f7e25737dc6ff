// Builds a board's image, and checks that it is fit to flash.
import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../files.js";
import { mcconfig } from "./project.js";
import { Failure, run } from "./tools.js";

export const FIRMWARE_FOLDER = join(ROOT, "build/firmware");
/** Every way in which ESP-IDF burns an eFuse goes through this function. */
const BURNS_EFUSES = "esp_efuse_utility_burn_chip";
/** An image for the emulator says this of itself. */
const STAND_IN_RADIO = "STAND-IN RADIO";

export class TooLarge extends Failure {
  constructor(bytes, slotBytes) {
    super(`The image is ${bytes} bytes, and a slot only ${slotBytes}. Name fewer --families.`);
    this.excess = bytes - slotBytes;
  }
}

/** `idfBuild` is ESP-IDF's build folder. */
export async function buildImage(
  board,
  { families, without, publicKey, folder = join(FIRMWARE_FOLDER, board.id) },
) {
  const platform = board.chip === "esp32" ? "esp32" : `esp32/${board.chip}`;
  const idfBuild = join(folder, "tmp", platform, `release/ampbridge/xsProj-${board.chip}/build`);
  const [image, program] = ["bin", "elf"].map((type) => join(idfBuild, `xs_esp32.${type}`));

  // The SDK's makefile carries on when ESP-IDF fails, so an old image must not be there to pass for a new one.
  for (const file of [image, program]) rmSync(file, { force: true });
  // XS's linker would keep each name that an earlier build had, and the size would depend on those.
  rmSync(join(idfBuild, "../../modules/mc.xsi"), { force: true });
  const manifest = `hosts/moddable/boards/${board.id}.json`;
  const { log } = await mcconfig(folder, platform, { manifest, families, without, config: { publicKey } });
  if (!existsSync(image)) throw new Failure(`${log}\nESP-IDF made no image. Its reason is above.`);

  const bytes = readFileSync(image);
  const slotBytes = slotBytesOf(board);
  if (bytes.length > slotBytes) throw new TooLarge(bytes.length, slotBytes);
  for (const file of [program, join(idfBuild, "bootloader/bootloader.elf")]) {
    if (run(`xtensa-${board.chip}-elf-nm`, [file]).includes(BURNS_EFUSES))
      throw new Failure(`${file} could burn an eFuse, which nothing can undo. Check the sdkconfig files.`);
  }
  return {
    idfBuild,
    image,
    program,
    bytes: bytes.length,
    slotBytes,
    hasRadio: !bytes.includes(STAND_IN_RADIO),
  };
}

function slotBytesOf({ flashMegabytes }) {
  const table = readFileSync(join(ROOT, `hosts/moddable/esp32/partitions-${flashMegabytes}mb.csv`), "utf8");
  const slot = table.split("\n").find((line) => line.startsWith("ota_0,"));
  return Number(slot.split(",").at(-1));
}
