/** Answers each message a second later. A Worker's timers keep time in a hidden tab, where the page's do not. */
addEventListener("message", () => setTimeout(() => postMessage(null), 1000));
