/** Strokes on a grid of 24 by 24. */
const PATHS = {
  accounts: "M4 7h15a1 1 0 0 1 1 1v10a1 1 0 0 1-1 1H6a2 2 0 0 1-2-2V7a3 3 0 0 1 3-3h10M16 13h.01",
  approvals: "M4 11l8-7 8 7v8a1 1 0 0 1-1 1h-4v-6H9v6H5a1 1 0 0 1-1-1z",
  audit:
    "M6 3h12a1 1 0 0 1 1 1v16a1 1 0 0 1-1 1H6a1 1 0 0 1-1-1V4a1 1 0 0 1 1-1M9 8h6M9 12h6M9 16h3",
  back: "M14 6l-6 6 6 6",
  brand: "M20.5 13a8.5 8.5 0 1 1-6-9M8.5 11l3.5 3.5L21 5",
  check: "M5 13l4 4L19 7",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  cross: "M6 6l12 12M18 6L6 18",
  fleet: "M4 4h16v6H4zM4 14h16v6H4zM8 7h.01M8 17h.01",
  key: "M12 12a4 4 0 1 0-8 0 4 4 0 0 0 8 0h9v3M17 12v3",
  minting: "M21 12a9 9 0 1 0-18 0 9 9 0 0 0 18 0M12 8v8M8 12h8",
  oracle: "M3 13h4l3-8 4 14 3-6h4",
  pay: "M7 17L17 7M8 7h9v9",
  people:
    "M13 8a4 4 0 1 0-8 0 4 4 0 0 0 8 0M2 20a7 5 0 0 1 14 0M17 5a3.5 3.5 0 0 1 0 6M19 15q3 2 3 5",
  plus: "M12 5v14M5 12h14",
  receive: "M17 7L7 17M16 17H7V8",
  settings: "M4 8h9m4 0h3M4 16h3m4 0h9M15 5v6M9 13v6",
  signing: "M4 20l1-5L16 4l4 4L9 19zM13 7l4 4",
  warning: "M12 4l9 16H3zM12 10v4M12 17h.01",
};

export type IconName = keyof typeof PATHS;

/** Decoration: whatever it stands for is also said in words. */
export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

export const iconNamed = (name: string): IconName => (name in PATHS ? (name as IconName) : "key");
