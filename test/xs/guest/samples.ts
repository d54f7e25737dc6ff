/** As the firmware must never do with what a stranger sends. */
export function parseUnguarded(json: string): void {
  JSON.parse(json);
}
