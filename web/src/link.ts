// `#run=SCRIPT`, and after it `&file=NAME=TEXT` for each file. Each part is percent-encoded.

const RUN = "#run=";
const FILE = "&file=";

export interface Shared {
  script: string;
  files: [name: string, text: string][];
}

export function linkTo({ script, files }: Shared): string {
  // Mail and chat programs end a link at these, which `encodeURIComponent` leaves.
  const encoded = (text: string): string =>
    encodeURIComponent(text.toWellFormed()).replace(/[()'*!.]/g, (it) => `%${it.charCodeAt(0).toString(16)}`);
  const parts = files.map((file) => FILE + file.map(encoded).join("="));
  return new URL(RUN + encoded(script) + parts.join(""), location.href).href;
}

/** Throws if the link is damaged. */
export function shared(): Shared | undefined {
  if (!location.hash.startsWith(RUN)) return undefined;
  const [script = "", ...files] = location.hash.slice(RUN.length).split(FILE);
  const file = (part: string): [string, string] => {
    const [name = "", ...text] = part.split("=");
    return [decodeURIComponent(name), decodeURIComponent(text.join("="))];
  };
  return { script: decodeURIComponent(script), files: files.map(file) };
}
