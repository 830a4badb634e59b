// The one function that the console uses. The published typings would bring in all of Node's.
declare module "qrcode" {
  export function create(text: string): {
    modules: { size: number; get(row: number, column: number): number };
  };
}
