-- A store of format version 1. Every later release must open it, so it never changes.
CREATE TABLE yang_store (format TEXT NOT NULL, format_version INTEGER NOT NULL, id TEXT PRIMARY KEY, version BIGINT NOT NULL, modified TEXT NOT NULL, allowance BIGINT NOT NULL);
CREATE TABLE yang_snapshot (version BIGINT PRIMARY KEY, data TEXT NOT NULL);
CREATE TABLE yang_log (version BIGINT PRIMARY KEY, time TEXT NOT NULL, patch TEXT NOT NULL, keys TEXT NOT NULL);
INSERT INTO yang_store VALUES ('yang-ts', 1, '7d1c8f0e-52b4-4c0a-9a53-0b6f3f1d2e11', 4, '2026-01-04T00:00:00.000Z', 65000);
INSERT INTO yang_snapshot VALUES (2, '{"m:c":{"item":[{"name":"a/b","size":1},{"name":"old"}],"step":["x","y"]}}');
INSERT INTO yang_log VALUES (2, '2026-01-02T00:00:00.000Z', '{"ietf-yang-patch:yang-patch":{"patch-id":"two","edit":[{"edit-id":"1","operation":"create","target":"/m:c/item=old","value":{"m:item":[{"name":"old"}]}}]}}', '{"/m:c/item":["name"]}');
INSERT INTO yang_log VALUES (3, '2026-01-03T00:00:00.000Z', '{"ietf-yang-patch:yang-patch":{"patch-id":"three","edit":[{"edit-id":"1","operation":"delete","target":"/m:c/item=old"},{"edit-id":"2","operation":"replace","target":"/m:c/item=a%2Fb/size","value":{"m:size":2}},{"edit-id":"3","operation":"create","target":"/m:c/item=new","value":{"m:item":[{"name":"new"}]}}]}}', '{"/m:c/item":["name"]}');
INSERT INTO yang_log VALUES (4, '2026-01-04T00:00:00.000Z', '{"ietf-yang-patch:yang-patch":{"patch-id":"four","edit":[{"edit-id":"1","operation":"move","target":"/m:c/step=y","where":"first"},{"edit-id":"2","operation":"insert","target":"/m:c/step=z","point":"/m:c/step=y","where":"after","value":{"m:step":["z"]}}]}}', '{}');
