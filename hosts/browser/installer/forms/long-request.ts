import { useEffect, useState } from "preact/hooks";
import { request } from "../../box/requests.js";

interface LongRequest<Body> {
  readonly running: boolean;
  readonly answer?: Body;
  readonly problem?: string;
  start(body: object): void;
  cancel(): void;
}

const GIVE_WAY = "giveway";

/** Drops any long request, so that another can have the connection. */
export function endLongRequests(): void {
  dispatchEvent(new Event(GIVE_WAY));
}

/** A POST that takes up to a minute. It holds the connection, so it is dropped when its form is saved or closed. */
export function useLongRequest<Body>(path: string): LongRequest<Body> {
  const [now, setNow] = useState<{ run?: AbortController; answer?: Body; problem?: string }>({});
  const cancel = (): void => setNow({});

  useEffect(() => {
    if (now.run)
      for (const name of ["submit", GIVE_WAY]) addEventListener(name, cancel, { signal: now.run.signal });
    return () => now.run?.abort();
  }, [now.run]);

  function start(body: object): void {
    const run = new AbortController();
    setNow({ run });
    request<Body>("POST", path, body, run).then(
      (answer) => setNow({ answer: answer.body }),
      (error: Error) => run.signal.aborted || setNow({ problem: error.message }),
    );
  }

  return { ...now, running: now.run !== undefined, start, cancel };
}
