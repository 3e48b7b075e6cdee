// What bundle.js makes of imports that are not TypeScript.
declare module "vfdemu.wasm" {
  const base64: string;
  export default base64;
}

declare module "*.vfd" {
  const text: string;
  export default text;
}
