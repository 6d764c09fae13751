/** The browser may start to read the data some time after the click, such as after asking where to save it. */
const KEEP_MS = 60_000;

/** Hands a file to the browser to save. */
export function download(content: Blob | BlobPart[], name: string, type = "application/octet-stream") {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content instanceof Blob ? content : new Blob(content, { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_MS);
}
