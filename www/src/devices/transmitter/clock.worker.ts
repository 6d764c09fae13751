/** Answers each message after as many milliseconds as it says. */
addEventListener("message", ({ data }: MessageEvent<number>) => setTimeout(() => postMessage(null), data));
