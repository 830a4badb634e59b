-- On a coordinator: the public side of each key that its cosigners share.
CREATE TABLE fleet_key (
  reference ${ordered_text} PRIMARY KEY,
  version TEXT NOT NULL,
  record TEXT NOT NULL,
  -- Every cosigner's confirmation, kept until each is known to have seen them all.
  certificate TEXT
);

-- On a cosigner: its shares. A new one waits beside the live one until everyone has confirmed it.
CREATE TABLE fleet_share (
  reference TEXT NOT NULL,
  version TEXT NOT NULL,
  generation INTEGER NOT NULL,
  live INTEGER NOT NULL,
  record TEXT NOT NULL,
  sealed_share TEXT NOT NULL,
  plan TEXT NOT NULL,
  transcript TEXT NOT NULL,
  PRIMARY KEY (reference, version)
);
