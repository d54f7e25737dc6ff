import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, realpathSync, rmSync } from "node:fs";
import { connect, createServer, type Server } from "node:net";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";

/**
 * Keeps a second ampbridge off a data folder, until the server is closed. The lock is a local socket named after the
 * folder, which ends with its process. A file with a process id would outlast a power cut, and could stop the next start.
 */
export async function lockFolder(folder: string): Promise<Server> {
  const name = `ampbridge-${createHash("sha256").update(realPathOf(folder)).digest("hex").slice(0, 24)}`;
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen(await addressOf(name)), "listening");
    return server;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new Error(`another ampbridge is already using ${folder}. Stop it, or choose another --data.`, {
      cause: error,
    });
  }
}

async function addressOf(name: string): Promise<string> {
  if (process.platform === "linux") return `\0${name}`;
  if (process.platform === "win32") return `\\\\.\\pipe\\${name}`;
  // Elsewhere a socket is a file, which a crash leaves behind.
  const path = join(tmpdir(), name);
  const probe = connect(path);
  await once(probe, "connect").catch(() => rmSync(path, { force: true }));
  probe.destroy();
  return path;
}

/** The folder may not have been made yet. */
function realPathOf(path: string): string {
  return existsSync(path) || path === dirname(path)
    ? realpathSync(path)
    : join(realPathOf(dirname(path)), basename(path));
}
