// The tab's title, which also tells someone in another tab that an approval waits.

let page = "";
let waiting = 0;

function show() {
  document.title = `${waiting > 0 ? `(${waiting}) ` : ""}${page} · Quorate`;
}

export function setPageTitle(title: string): void {
  page = title;
  show();
}

export function setWaitingCount(count: number): void {
  waiting = count;
  show();
}
