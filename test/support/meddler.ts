import { once } from "node:events";
import { createServer, type IncomingMessage, request, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { problem, RETRY_SOON } from "../../src/net/http/answer.js";

const servers: Server[] = [];
afterAll(() => servers.forEach((server) => server.close().closeAllConnections()));

/** One request on its way to the box. A plan that does nothing with it lets it pass. */
export class Passage {
  /** Such as "GET /api/zones". */
  readonly line: string;
  isTaken = false;

  constructor(
    private readonly incoming: IncomingMessage,
    readonly response: ServerResponse,
    private readonly boxUrl: string,
  ) {
    this.line = `${incoming.method} ${incoming.url}`;
  }

  /** As a small box does under pressure. */
  turnAway() {
    this.refuse(503, "The box has too many connections open. Try again.", RETRY_SOON);
  }

  refuse(status: number, detail: string, extra = {}) {
    const { type, headers, body } = problem(status, detail, extra);
    this.isTaken = true;
    this.response.writeHead(status, { ...headers, "Content-Type": type, Connection: "close" }).end(body);
  }

  /** Answers in the box's place, and gives the JSON of the request. */
  async answer(status: number, body: unknown) {
    this.isTaken = true;
    const asked = JSON.parse((await buffer(this.incoming)).toString());
    this.response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
    return asked;
  }

  drop() {
    this.isTaken = true;
    this.response.destroy();
  }

  /** Changes each piece of the answer as it comes. */
  filter(change: (piece: Buffer) => Buffer | string) {
    this.forward((answer) => {
      answer.on("data", (piece) => this.response.write(change(piece)));
      answer.on("end", () => this.response.end());
    });
  }

  /** Changes the JSON of the answer. */
  edit(change: (json: any) => unknown) {
    this.forward(async (answer) => {
      const json = JSON.parse((await buffer(answer)).toString());
      await change(json);
      this.response.end(JSON.stringify(json));
    });
  }

  private forward(onAnswer: (answer: IncomingMessage) => void) {
    const { incoming, response } = this;
    const { method, headers } = incoming;
    this.isTaken = true;
    const onward = request(this.boxUrl + incoming.url, { method, headers, agent: false }, (answer) => {
      delete answer.headers["content-length"];
      response.writeHead(answer.statusCode!, answer.headers).flushHeaders();
      onAnswer(answer.on("error", () => response.destroy()));
    });
    incoming.pipe(onward).on("error", () => response.destroy());
    response.on("close", () => onward.destroy());
  }
}

/** An HTTP proxy on loopback that plants faults between a client and a box. `seen` has every request's line. */
export async function meddleWith(box: { url: string }, plan: (passage: Passage) => unknown = () => {}) {
  const seen: string[] = [];
  const server = createServer((incoming, response) => {
    const passage = new Passage(incoming, response, box.url);
    seen.push(passage.line);
    plan(passage);
    if (!passage.isTaken) passage.filter((piece) => piece);
  });
  servers.push(server);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, seen };
}
