// `web/build` bundles these as strings.

declare module "*.dlal" {
  const text: string;
  export default text;
}
declare module "*.transcript" {
  export { default } from "*.dlal";
}
declare module "*.qdimacs" {
  export { default } from "*.dlal";
}
declare module "*.txt" {
  export { default } from "*.dlal";
}
