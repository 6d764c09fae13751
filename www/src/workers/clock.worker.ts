/** Answers each message with its id, when its time has passed. */
addEventListener("message", ({ data: { id, ms } }: MessageEvent<{ id: number; ms: number }>) =>
  setTimeout(() => postMessage(id), ms),
);
