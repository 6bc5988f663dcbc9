BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE duties (
	network_id INTEGER NOT NULL, 
	webhook TEXT NOT NULL, 
	job BIGINT NOT NULL, 
	CONSTRAINT pk_duties PRIMARY KEY (network_id, webhook), 
	CONSTRAINT fk_duties_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
CREATE TABLE enterprises (
	network_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	id TEXT NOT NULL, 
	name TEXT, 
	lat DOUBLE, 
	lon DOUBLE, 
	timezone TEXT, 
	serial BIGINT NOT NULL, 
	revision BIGINT NOT NULL, 
	CONSTRAINT pk_enterprises PRIMARY KEY (network_id, "key"), 
	CONSTRAINT fk_enterprises_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "enterprises" VALUES(1,'depot','depot','Central depot',44.61,40.11,'Europe/Moscow',2,2);
INSERT INTO "enterprises" VALUES(1,'quarry','quarry','O''Hara''s "quarry"; 100% \ stone',44.3,40.18,NULL,3,2);
INSERT INTO "enterprises" VALUES(1,'bridge','bridge',NULL,44.77,39.87,'Europe/Moscow',4,2);
INSERT INTO "enterprises" VALUES(1,'порт/1','Порт/1','Порт',44.1,39.08,NULL,5,2);
INSERT INTO "enterprises" VALUES(1,'yard','yard',NULL,NULL,NULL,NULL,6,2);
INSERT INTO "enterprises" VALUES(1,'mill','mill',NULL,NULL,NULL,NULL,7,2);
INSERT INTO "enterprises" VALUES(2,'depot','depot',NULL,NULL,NULL,NULL,2,2);
INSERT INTO "enterprises" VALUES(2,'bridge','bridge',NULL,NULL,NULL,NULL,3,2);
INSERT INTO "enterprises" VALUES(3,'depot','depot',NULL,NULL,NULL,NULL,2,2);
INSERT INTO "enterprises" VALUES(3,'bridge','bridge',NULL,NULL,NULL,NULL,3,2);
CREATE TABLE events (
	network_id INTEGER NOT NULL, 
	serial BIGINT NOT NULL, 
	type TEXT NOT NULL, 
	at BIGINT NOT NULL, 
	request_serial BIGINT NOT NULL, 
	request TEXT NOT NULL, 
	audience TEXT NOT NULL, 
	data TEXT NOT NULL, 
	discreet_data TEXT, 
	CONSTRAINT pk_events PRIMARY KEY (network_id, serial), 
	CONSTRAINT fk_events_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "events" VALUES(1,1,'request.created',1740981600,31,'delivered','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"delivered","customer":"bridge","lines":[{"resource":"Cement","quantity":12}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,2,'request.assigned',1740981600,31,'delivered','bridge','{"status":"assigned","shipments":[{"id":"s-32","status":"assigned","overdue":false,"request":"delivered","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T07:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,3,'shipment.assigned',1740981600,31,'delivered','depot','{"shipment":{"id":"s-32","status":"assigned","overdue":false,"request":"delivered","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T07:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}}',NULL);
INSERT INTO "events" VALUES(1,4,'request.created',1740981600,33,'shipped','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"shipped","customer":"bridge","lines":[{"resource":"Cement","quantity":12}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,5,'request.assigned',1740981600,33,'shipped','bridge','{"status":"assigned","shipments":[{"id":"s-34","status":"assigned","overdue":false,"request":"shipped","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:30:00Z","arrive_at":"2025-03-03T08:00:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,6,'shipment.assigned',1740981600,33,'shipped','depot','{"shipment":{"id":"s-34","status":"assigned","overdue":false,"request":"shipped","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:30:00Z","arrive_at":"2025-03-03T08:00:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}}',NULL);
INSERT INTO "events" VALUES(1,7,'request.created',1740981600,35,'overdue','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"overdue","customer":"bridge","lines":[{"resource":"Cement","quantity":12}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,8,'request.assigned',1740981600,35,'overdue','bridge','{"status":"assigned","shipments":[{"id":"s-36","status":"assigned","overdue":false,"request":"overdue","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T08:00:00Z","arrive_at":"2025-03-03T08:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,9,'shipment.assigned',1740981600,35,'overdue','depot','{"shipment":{"id":"s-36","status":"assigned","overdue":false,"request":"overdue","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T08:00:00Z","arrive_at":"2025-03-03T08:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}}',NULL);
INSERT INTO "events" VALUES(1,10,'request.shipped',1740981600,31,'delivered','bridge','{"status":"shipped","shipments":[{"id":"s-32","status":"shipped","overdue":false,"request":"delivered","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T07:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,11,'shipment.shipped',1740981600,31,'delivered','depot','{"shipment":{"id":"s-32","status":"shipped","overdue":false,"request":"delivered","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T07:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}}',NULL);
INSERT INTO "events" VALUES(1,12,'request.delivered',1740981600,31,'delivered','bridge','{"status":"delivered","shipments":[{"id":"s-32","status":"delivered","overdue":false,"request":"delivered","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T07:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,13,'shipment.delivered',1740981600,31,'delivered','depot','{"shipment":{"id":"s-32","status":"delivered","overdue":false,"request":"delivered","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T07:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}}',NULL);
INSERT INTO "events" VALUES(1,14,'request.shipped',1740981600,33,'shipped','bridge','{"status":"shipped","shipments":[{"id":"s-34","status":"shipped","overdue":false,"request":"shipped","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:30:00Z","arrive_at":"2025-03-03T08:00:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,15,'shipment.shipped',1740981600,33,'shipped','depot','{"shipment":{"id":"s-34","status":"shipped","overdue":false,"request":"shipped","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T07:30:00Z","arrive_at":"2025-03-03T08:00:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}}',NULL);
INSERT INTO "events" VALUES(1,16,'request.created',1740981600,39,'expired','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"expired","customer":"bridge","lines":[{"resource":"gold","quantity":1}],"priority":"normal","deadline":"2025-03-03T21:00:00Z","split":false}}',NULL);
INSERT INTO "events" VALUES(1,17,'request.waiting',1740981600,39,'expired','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed."}]}');
INSERT INTO "events" VALUES(1,18,'request.created',1740981600,40,'split-ended','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"split-ended","customer":"bridge","lines":[{"resource":"gravel","quantity":1},{"resource":"gold","quantity":1}],"priority":"normal","deadline":"2025-03-03T21:00:00Z","split":true}}',NULL);
INSERT INTO "events" VALUES(1,19,'request.assigned',1740981600,40,'split-ended','bridge','{"status":"partial","shipments":[{"id":"s-41","status":"assigned","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","resource":"gold"}]}','{"status":"partial","shipments":[{"id":"s-41","status":"assigned","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed.","resource":"gold"}]}');
INSERT INTO "events" VALUES(1,20,'shipment.assigned',1740981600,40,'split-ended','quarry','{"shipment":{"id":"s-41","status":"assigned","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,21,'request.shipped',1740981600,40,'split-ended','bridge','{"status":"partial","shipments":[{"id":"s-41","status":"shipped","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","resource":"gold"}]}','{"status":"partial","shipments":[{"id":"s-41","status":"shipped","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed.","resource":"gold"}]}');
INSERT INTO "events" VALUES(1,22,'shipment.shipped',1740981600,40,'split-ended','quarry','{"shipment":{"id":"s-41","status":"shipped","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,23,'request.delivered',1740981600,40,'split-ended','bridge','{"status":"partial","shipments":[{"id":"s-41","status":"delivered","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","resource":"gold"}]}','{"status":"partial","shipments":[{"id":"s-41","status":"delivered","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed.","resource":"gold"}]}');
INSERT INTO "events" VALUES(1,24,'shipment.delivered',1740981600,40,'split-ended','quarry','{"shipment":{"id":"s-41","status":"delivered","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,25,'request.overdue',1741154400,35,'overdue','bridge','{"status":"assigned","shipments":[{"id":"s-36","status":"overdue","overdue":true,"request":"overdue","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T08:00:00Z","arrive_at":"2025-03-03T08:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,26,'shipment.overdue',1741154400,35,'overdue','depot','{"shipment":{"id":"s-36","status":"overdue","overdue":true,"request":"overdue","customer":"bridge","supplier":"depot","window":"past","cost":36,"ship_at":"2025-03-03T08:00:00Z","arrive_at":"2025-03-03T08:30:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"Cement","quantity":12}]}}',NULL);
INSERT INTO "events" VALUES(1,27,'request.expired',1741154400,39,'expired','bridge','{"status":"expired","shipments":[],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed."}]}','{"status":"expired","shipments":[],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed."}]}');
INSERT INTO "events" VALUES(1,28,'request.expired',1741154400,40,'split-ended','bridge','{"status":"delivered","shipments":[{"id":"s-41","status":"delivered","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","resource":"gold"}]}','{"status":"delivered","shipments":[{"id":"s-41","status":"delivered","overdue":false,"request":"split-ended","customer":"bridge","supplier":"quarry","window":"quarry-past","cost":45.75,"ship_at":"2025-03-03T07:00:00Z","arrive_at":"2025-03-03T08:20:00Z","promised_by":"2025-03-03T12:00:00Z","lines":[{"resource":"gravel","quantity":1}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed.","resource":"gold"}]}');
INSERT INTO "events" VALUES(1,29,'request.created',1741154400,49,'left-early','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"left-early","customer":"bridge","lines":[{"resource":"timber","quantity":1}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,30,'request.assigned',1741154400,49,'left-early','bridge','{"status":"assigned","shipments":[{"id":"s-50","status":"assigned","overdue":false,"request":"left-early","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":1}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,31,'shipment.assigned',1741154400,49,'left-early','yard','{"shipment":{"id":"s-50","status":"assigned","overdue":false,"request":"left-early","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,32,'request.shipped',1741154400,49,'left-early','bridge','{"status":"shipped","shipments":[{"id":"s-50","status":"shipped","overdue":false,"request":"left-early","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":1}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,33,'shipment.shipped',1741154400,49,'left-early','yard','{"shipment":{"id":"s-50","status":"shipped","overdue":false,"request":"left-early","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,34,'request.created',1741154400,52,'no-window','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"no-window","customer":"bridge","lines":[{"resource":"timber","quantity":2}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,35,'request.assigned',1741154400,52,'no-window','bridge','{"status":"assigned","shipments":[{"id":"s-53","status":"assigned","overdue":false,"request":"no-window","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T07:00:00Z","arrive_at":"2125-03-05T08:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":2}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,36,'shipment.assigned',1741154400,52,'no-window','yard','{"shipment":{"id":"s-53","status":"assigned","overdue":false,"request":"no-window","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T07:00:00Z","arrive_at":"2125-03-05T08:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":2}]}}',NULL);
INSERT INTO "events" VALUES(1,37,'request.unassigned',1741154400,52,'no-window','bridge','{"status":"pending","shipments":[],"reasons":[],"previous":[{"id":"s-53","status":"assigned","overdue":false,"request":"no-window","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T07:00:00Z","arrive_at":"2125-03-05T08:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":2}]}],"reason":{"code":"window_withdrawn","message":"yard withdrew its time window. The request is planned anew."}}',NULL);
INSERT INTO "events" VALUES(1,38,'shipment.cancelled',1741154400,52,'no-window','yard','{"shipment":{"id":"s-53","status":"cancelled","overdue":false,"request":"no-window","customer":"bridge","supplier":"yard","window":"withdrawn","cost":5,"ship_at":"2125-03-05T07:00:00Z","arrive_at":"2125-03-05T08:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"timber","quantity":2}]}}',NULL);
INSERT INTO "events" VALUES(1,39,'request.waiting',1741154400,52,'no-window','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"no_window","message":"No supplier that could send 2 of timber has a time window ahead (yard). A window of at least 1 h is needed."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"no_window","message":"No supplier that could send 2 of timber has a time window ahead. A window of at least 1 h is needed."}]}');
INSERT INTO "events" VALUES(1,40,'request.created',1741154400,55,'in-window','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"in-window","customer":"bridge","lines":[{"resource":"Cement","quantity":11}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,41,'request.assigned',1741154400,55,'in-window','bridge','{"status":"assigned","shipments":[{"id":"s-56","status":"assigned","overdue":false,"request":"in-window","customer":"bridge","supplier":"depot","window":"morning","cost":35.5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T06:30:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":11}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,42,'shipment.assigned',1741154400,55,'in-window','depot','{"shipment":{"id":"s-56","status":"assigned","overdue":false,"request":"in-window","customer":"bridge","supplier":"depot","window":"morning","cost":35.5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T06:30:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":11}]}}',NULL);
INSERT INTO "events" VALUES(1,43,'request.shipped',1741154400,55,'in-window','bridge','{"status":"shipped","shipments":[{"id":"s-56","status":"shipped","overdue":false,"request":"in-window","customer":"bridge","supplier":"depot","window":"morning","cost":35.5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T06:30:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":11}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,44,'shipment.shipped',1741154400,55,'in-window','depot','{"shipment":{"id":"s-56","status":"shipped","overdue":false,"request":"in-window","customer":"bridge","supplier":"depot","window":"morning","cost":35.5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T06:30:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":11}]}}',NULL);
INSERT INTO "events" VALUES(1,45,'request.created',1741154400,58,'every-field','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"every-field","customer":"bridge","lines":[{"resource":"Cement","quantity":1.5},{"resource":"rebar","quantity":4.000001}],"duration":1200,"priority":"urgent","deadline":"2125-03-05T11:00:00Z","split":true,"supplier":"depot","costs":{"depot":19.99,"quarry":5},"note":"Для заливки; it''s 100%\nready"}}',NULL);
INSERT INTO "events" VALUES(1,46,'request.assigned',1741154400,58,'every-field','bridge','{"status":"assigned","shipments":[{"id":"s-59","status":"assigned","overdue":false,"request":"every-field","customer":"bridge","supplier":"depot","window":"morning","cost":19.99,"ship_at":"2125-03-05T06:30:00Z","arrive_at":"2125-03-05T06:50:00Z","promised_by":"2125-03-05T11:00:00Z","lines":[{"resource":"Cement","quantity":1.5}]},{"id":"s-60","status":"assigned","overdue":false,"request":"every-field","customer":"bridge","supplier":"depot","window":"morning","cost":19.99,"ship_at":"2125-03-05T06:50:00Z","arrive_at":"2125-03-05T07:10:00Z","promised_by":"2125-03-05T11:00:00Z","lines":[{"resource":"rebar","quantity":4.000001}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,47,'shipment.assigned',1741154400,58,'every-field','depot','{"shipment":{"id":"s-59","status":"assigned","overdue":false,"request":"every-field","customer":"bridge","supplier":"depot","window":"morning","cost":19.99,"ship_at":"2125-03-05T06:30:00Z","arrive_at":"2125-03-05T06:50:00Z","promised_by":"2125-03-05T11:00:00Z","lines":[{"resource":"Cement","quantity":1.5}]}}',NULL);
INSERT INTO "events" VALUES(1,48,'shipment.assigned',1741154400,58,'every-field','depot','{"shipment":{"id":"s-60","status":"assigned","overdue":false,"request":"every-field","customer":"bridge","supplier":"depot","window":"morning","cost":19.99,"ship_at":"2125-03-05T06:50:00Z","arrive_at":"2125-03-05T07:10:00Z","promised_by":"2125-03-05T11:00:00Z","lines":[{"resource":"rebar","quantity":4.000001}]}}',NULL);
INSERT INTO "events" VALUES(1,49,'request.created',1741154400,61,'assigned','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"assigned","customer":"bridge","lines":[{"resource":"Cement","quantity":11},{"resource":"lime","quantity":4}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,50,'request.assigned',1741154400,61,'assigned','bridge','{"status":"assigned","shipments":[{"id":"s-62","status":"assigned","overdue":false,"request":"assigned","customer":"bridge","supplier":"depot","window":"morning","cost":37.5,"ship_at":"2125-03-05T07:10:00Z","arrive_at":"2125-03-05T07:40:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":11},{"resource":"lime","quantity":4}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,51,'shipment.assigned',1741154400,61,'assigned','depot','{"shipment":{"id":"s-62","status":"assigned","overdue":false,"request":"assigned","customer":"bridge","supplier":"depot","window":"morning","cost":37.5,"ship_at":"2125-03-05T07:10:00Z","arrive_at":"2125-03-05T07:40:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":11},{"resource":"lime","quantity":4}]}}',NULL);
INSERT INTO "events" VALUES(1,52,'request.created',1741154400,63,'Заказ/7','Порт/1','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"Заказ/7","customer":"Порт/1","lines":[{"resource":"rebar","quantity":1}],"priority":"low","split":false}}',NULL);
INSERT INTO "events" VALUES(1,53,'request.assigned',1741154400,63,'Заказ/7','Порт/1','{"status":"assigned","shipments":[{"id":"s-64","status":"assigned","overdue":false,"request":"Заказ/7","customer":"Порт/1","supplier":"depot","window":"morning","cost":160,"ship_at":"2125-03-05T07:40:00Z","arrive_at":"2125-03-05T09:36:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":1}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,54,'shipment.assigned',1741154400,63,'Заказ/7','depot','{"shipment":{"id":"s-64","status":"assigned","overdue":false,"request":"Заказ/7","customer":"Порт/1","supplier":"depot","window":"morning","cost":160,"ship_at":"2125-03-05T07:40:00Z","arrive_at":"2125-03-05T09:36:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,55,'request.created',1741154400,65,'partial','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"partial","customer":"bridge","lines":[{"resource":"gravel","quantity":60},{"resource":"gold","quantity":2}],"priority":"normal","split":true}}',NULL);
INSERT INTO "events" VALUES(1,56,'request.assigned',1741154400,65,'partial','bridge','{"status":"partial","shipments":[{"id":"s-66","status":"assigned","overdue":false,"request":"partial","customer":"bridge","supplier":"quarry","window":"tipper","cost":60.5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:20:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":60}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 2 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","resource":"gold"}]}','{"status":"partial","shipments":[{"id":"s-66","status":"assigned","overdue":false,"request":"partial","customer":"bridge","supplier":"quarry","window":"tipper","cost":60.5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:20:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":60}]}],"reasons":[{"code":"no_stock","message":"No enterprise holds 2 of gold. More stock, or a smaller quantity, is needed.","resource":"gold"}]}');
INSERT INTO "events" VALUES(1,57,'shipment.assigned',1741154400,65,'partial','quarry','{"shipment":{"id":"s-66","status":"assigned","overdue":false,"request":"partial","customer":"bridge","supplier":"quarry","window":"tipper","cost":60.5,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:20:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":60}]}}',NULL);
INSERT INTO "events" VALUES(1,58,'request.created',1741154400,67,'rejected','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"rejected","customer":"bridge","lines":[{"resource":"rebar","quantity":2}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,59,'request.assigned',1741154400,67,'rejected','bridge','{"status":"assigned","shipments":[{"id":"s-68","status":"assigned","overdue":false,"request":"rejected","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":2}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,60,'shipment.assigned',1741154400,67,'rejected','depot','{"shipment":{"id":"s-68","status":"assigned","overdue":false,"request":"rejected","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":2}]}}',NULL);
INSERT INTO "events" VALUES(1,61,'request.rejected',1741154400,67,'rejected','bridge','{"status":"pending","shipments":[],"reasons":[],"previous":[{"id":"s-68","status":"assigned","overdue":false,"request":"rejected","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":2}]}]}',NULL);
INSERT INTO "events" VALUES(1,62,'shipment.rejected',1741154400,67,'rejected','depot','{"shipment":{"id":"s-68","status":"rejected","overdue":false,"request":"rejected","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":2}]}}',NULL);
INSERT INTO "events" VALUES(1,63,'request.unassigned',1741154400,67,'rejected','bridge','{"status":"pending","shipments":[],"reasons":[],"previous":[{"id":"s-68","status":"rejected","overdue":false,"request":"rejected","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":2}]}],"reason":{"code":"rejected","message":"depot rejected the shipment. The request is planned anew."}}',NULL);
INSERT INTO "events" VALUES(1,64,'request.waiting',1741154400,67,'rejected','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"no_stock","message":"No supplier that has not rejected it holds 2 of rebar: all of it is missing. More stock, or a smaller quantity, is needed."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"no_stock","message":"No supplier that has not rejected it holds 2 of rebar. More stock, or a smaller quantity, is needed."}]}');
INSERT INTO "events" VALUES(1,65,'request.created',1741154400,69,'passed-on','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"passed-on","customer":"bridge","lines":[{"resource":"Cement","quantity":2}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,66,'request.assigned',1741154400,69,'passed-on','bridge','{"status":"assigned","shipments":[{"id":"s-70","status":"assigned","overdue":false,"request":"passed-on","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":2}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,67,'shipment.assigned',1741154400,69,'passed-on','depot','{"shipment":{"id":"s-70","status":"assigned","overdue":false,"request":"passed-on","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":2}]}}',NULL);
INSERT INTO "events" VALUES(1,68,'request.rejected',1741154400,69,'passed-on','bridge','{"status":"pending","shipments":[],"reasons":[],"previous":[{"id":"s-70","status":"assigned","overdue":false,"request":"passed-on","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":2}]}]}',NULL);
INSERT INTO "events" VALUES(1,69,'shipment.rejected',1741154400,69,'passed-on','depot','{"shipment":{"id":"s-70","status":"rejected","overdue":false,"request":"passed-on","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":2}]}}',NULL);
INSERT INTO "events" VALUES(1,70,'request.rescheduled',1741154400,69,'passed-on','bridge','{"status":"assigned","shipments":[{"id":"s-71","status":"assigned","overdue":false,"request":"passed-on","customer":"bridge","supplier":"quarry","window":"tipper","cost":45.5,"ship_at":"2125-03-05T07:20:00Z","arrive_at":"2125-03-05T08:40:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":2}]}],"reasons":[],"previous":[{"id":"s-70","status":"rejected","overdue":false,"request":"passed-on","customer":"bridge","supplier":"depot","window":"morning","cost":31,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":2}]}]}',NULL);
INSERT INTO "events" VALUES(1,71,'shipment.assigned',1741154400,69,'passed-on','quarry','{"shipment":{"id":"s-71","status":"assigned","overdue":false,"request":"passed-on","customer":"bridge","supplier":"quarry","window":"tipper","cost":45.5,"ship_at":"2125-03-05T07:20:00Z","arrive_at":"2125-03-05T08:40:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":2}]}}',NULL);
INSERT INTO "events" VALUES(1,72,'request.created',1741154400,72,'released','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"released","customer":"bridge","lines":[{"resource":"gravel","quantity":3}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,73,'request.assigned',1741154400,72,'released','bridge','{"status":"assigned","shipments":[{"id":"s-73","status":"assigned","overdue":false,"request":"released","customer":"bridge","supplier":"quarry","window":"tipper","cost":46.25,"ship_at":"2125-03-05T08:40:00Z","arrive_at":"2125-03-05T10:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":3}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,74,'shipment.assigned',1741154400,72,'released','quarry','{"shipment":{"id":"s-73","status":"assigned","overdue":false,"request":"released","customer":"bridge","supplier":"quarry","window":"tipper","cost":46.25,"ship_at":"2125-03-05T08:40:00Z","arrive_at":"2125-03-05T10:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":3}]}}',NULL);
INSERT INTO "events" VALUES(1,75,'request.unassigned',1741154400,72,'released','bridge','{"status":"pending","shipments":[],"reasons":[],"previous":[{"id":"s-73","status":"assigned","overdue":false,"request":"released","customer":"bridge","supplier":"quarry","window":"tipper","cost":46.25,"ship_at":"2125-03-05T08:40:00Z","arrive_at":"2125-03-05T10:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":3}]}],"reason":{"code":"released","message":"An operator released the shipment. The request is planned anew."}}',NULL);
INSERT INTO "events" VALUES(1,76,'shipment.cancelled',1741154400,72,'released','quarry','{"shipment":{"id":"s-73","status":"cancelled","overdue":false,"request":"released","customer":"bridge","supplier":"quarry","window":"tipper","cost":46.25,"ship_at":"2125-03-05T08:40:00Z","arrive_at":"2125-03-05T10:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":3}]}}',NULL);
INSERT INTO "events" VALUES(1,77,'request.assigned',1741154400,72,'released','bridge','{"status":"assigned","shipments":[{"id":"s-74","status":"assigned","overdue":false,"request":"released","customer":"bridge","supplier":"quarry","window":"tipper","cost":46.25,"ship_at":"2125-03-05T08:40:00Z","arrive_at":"2125-03-05T10:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":3}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,78,'shipment.assigned',1741154400,72,'released','quarry','{"shipment":{"id":"s-74","status":"assigned","overdue":false,"request":"released","customer":"bridge","supplier":"quarry","window":"tipper","cost":46.25,"ship_at":"2125-03-05T08:40:00Z","arrive_at":"2125-03-05T10:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":3}]}}',NULL);
INSERT INTO "events" VALUES(1,79,'request.changed',1741154400,72,'released','bridge','{"status":"assigned","shipments":[{"id":"s-74","status":"assigned","overdue":false,"request":"released","customer":"bridge","supplier":"quarry","window":"tipper","cost":46.25,"ship_at":"2125-03-05T08:40:00Z","arrive_at":"2125-03-05T10:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"gravel","quantity":3}]}],"reasons":[],"request":{"id":"released","customer":"bridge","lines":[{"resource":"gravel","quantity":3}],"priority":"normal","split":false,"note":"Changed"}}',NULL);
INSERT INTO "events" VALUES(1,80,'request.created',1741154400,75,'cancelled','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"cancelled","customer":"bridge","lines":[{"resource":"Cement","quantity":3}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,81,'request.assigned',1741154400,75,'cancelled','bridge','{"status":"assigned","shipments":[{"id":"s-76","status":"assigned","overdue":false,"request":"cancelled","customer":"bridge","supplier":"depot","window":"morning","cost":31.5,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":3}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,82,'shipment.assigned',1741154400,75,'cancelled','depot','{"shipment":{"id":"s-76","status":"assigned","overdue":false,"request":"cancelled","customer":"bridge","supplier":"depot","window":"morning","cost":31.5,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":3}]}}',NULL);
INSERT INTO "events" VALUES(1,83,'request.cancelled',1741154400,75,'cancelled','bridge','{"status":"cancelled","shipments":[],"reasons":[],"previous":[{"id":"s-76","status":"assigned","overdue":false,"request":"cancelled","customer":"bridge","supplier":"depot","window":"morning","cost":31.5,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":3}]}]}',NULL);
INSERT INTO "events" VALUES(1,84,'shipment.cancelled',1741154400,75,'cancelled','depot','{"shipment":{"id":"s-76","status":"cancelled","overdue":false,"request":"cancelled","customer":"bridge","supplier":"depot","window":"morning","cost":31.5,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"Cement","quantity":3}]}}',NULL);
INSERT INTO "events" VALUES(1,85,'request.created',1741154400,77,'own-stock','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"own-stock","customer":"bridge","lines":[{"resource":"nails","quantity":5}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,86,'request.assigned',1741154400,77,'own-stock','bridge','{"status":"assigned","shipments":[{"id":"s-78","status":"assigned","overdue":false,"request":"own-stock","customer":"bridge","supplier":"bridge","window":null,"cost":0,"ship_at":"2025-03-05T06:00:00Z","arrive_at":"2025-03-05T06:00:00Z","promised_by":null,"lines":[{"resource":"nails","quantity":5}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,87,'request.created',1741154400,79,'own-stock-delivered','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"own-stock-delivered","customer":"bridge","lines":[{"resource":"nails","quantity":6}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,88,'request.assigned',1741154400,79,'own-stock-delivered','bridge','{"status":"assigned","shipments":[{"id":"s-80","status":"assigned","overdue":false,"request":"own-stock-delivered","customer":"bridge","supplier":"bridge","window":null,"cost":0,"ship_at":"2025-03-05T06:00:00Z","arrive_at":"2025-03-05T06:00:00Z","promised_by":null,"lines":[{"resource":"nails","quantity":6}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,89,'request.shipped',1741154400,79,'own-stock-delivered','bridge','{"status":"shipped","shipments":[{"id":"s-80","status":"shipped","overdue":false,"request":"own-stock-delivered","customer":"bridge","supplier":"bridge","window":null,"cost":0,"ship_at":"2025-03-05T06:00:00Z","arrive_at":"2025-03-05T06:00:00Z","promised_by":null,"lines":[{"resource":"nails","quantity":6}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,90,'request.delivered',1741154400,79,'own-stock-delivered','bridge','{"status":"delivered","shipments":[{"id":"s-80","status":"delivered","overdue":false,"request":"own-stock-delivered","customer":"bridge","supplier":"bridge","window":null,"cost":0,"ship_at":"2025-03-05T06:00:00Z","arrive_at":"2025-03-05T06:00:00Z","promised_by":null,"lines":[{"resource":"nails","quantity":6}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,91,'request.created',1741154400,82,'fills-the-window','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"fills-the-window","customer":"bridge","lines":[{"resource":"planks","quantity":1}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,92,'request.assigned',1741154400,82,'fills-the-window','bridge','{"status":"assigned","shipments":[{"id":"s-83","status":"assigned","overdue":false,"request":"fills-the-window","customer":"bridge","supplier":"mill","window":"short","cost":7,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T07:00:00Z","lines":[{"resource":"planks","quantity":1}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,93,'shipment.assigned',1741154400,82,'fills-the-window','mill','{"shipment":{"id":"s-83","status":"assigned","overdue":false,"request":"fills-the-window","customer":"bridge","supplier":"mill","window":"short","cost":7,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T07:00:00Z","lines":[{"resource":"planks","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,94,'request.rescheduled',1741154400,82,'fills-the-window','bridge','{"status":"assigned","shipments":[{"id":"s-83","status":"assigned","overdue":false,"request":"fills-the-window","customer":"bridge","supplier":"mill","window":"short","cost":7,"ship_at":"2125-03-05T05:00:00Z","arrive_at":"2125-03-05T06:00:00Z","promised_by":"2125-03-05T06:00:00Z","lines":[{"resource":"planks","quantity":1}]}],"reasons":[],"previous":[{"id":"s-83","status":"assigned","overdue":false,"request":"fills-the-window","customer":"bridge","supplier":"mill","window":"short","cost":7,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T07:00:00Z","lines":[{"resource":"planks","quantity":1}]}]}',NULL);
INSERT INTO "events" VALUES(1,95,'shipment.rescheduled',1741154400,82,'fills-the-window','mill','{"shipment":{"id":"s-83","status":"assigned","overdue":false,"request":"fills-the-window","customer":"bridge","supplier":"mill","window":"short","cost":7,"ship_at":"2125-03-05T05:00:00Z","arrive_at":"2125-03-05T06:00:00Z","promised_by":"2125-03-05T06:00:00Z","lines":[{"resource":"planks","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,96,'request.updated',1741154400,82,'fills-the-window','bridge','{"status":"assigned","shipments":[{"id":"s-83","status":"assigned","overdue":false,"request":"fills-the-window","customer":"bridge","supplier":"mill","window":"short","cost":8,"ship_at":"2125-03-05T05:00:00Z","arrive_at":"2125-03-05T06:00:00Z","promised_by":"2125-03-05T06:00:00Z","lines":[{"resource":"planks","quantity":1}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,97,'shipment.updated',1741154400,82,'fills-the-window','mill','{"shipment":{"id":"s-83","status":"assigned","overdue":false,"request":"fills-the-window","customer":"bridge","supplier":"mill","window":"short","cost":8,"ship_at":"2125-03-05T05:00:00Z","arrive_at":"2125-03-05T06:00:00Z","promised_by":"2125-03-05T06:00:00Z","lines":[{"resource":"planks","quantity":1}]}}',NULL);
INSERT INTO "events" VALUES(1,98,'request.created',1741154400,86,'windows-full','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"windows-full","customer":"bridge","lines":[{"resource":"planks","quantity":1}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,99,'request.created',1741154400,87,'no-lane','Порт/1','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"no-lane","customer":"Порт/1","lines":[{"resource":"gravel","quantity":1}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,100,'request.created',1741154400,88,'too-long','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"too-long","customer":"bridge","lines":[{"resource":"gravel","quantity":1}],"duration":32400,"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,101,'request.created',1741154400,89,'deadline','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"deadline","customer":"bridge","lines":[{"resource":"gravel","quantity":1}],"priority":"normal","deadline":"2125-03-01T21:00:00Z","split":false}}',NULL);
INSERT INTO "events" VALUES(1,102,'request.created',1741154400,90,'stock-taken','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"stock-taken","customer":"bridge","lines":[{"resource":"lime","quantity":4}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,103,'request.created',1741154400,91,'no-stock','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"no-stock","customer":"bridge","lines":[{"resource":"paint","quantity":4}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,104,'request.waiting',1741154400,86,'windows-full','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"windows_full","message":"Other shipments fill the windows: the delivery takes 1 h, and no time is free (at mill). Another window, or a longer one, is needed."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"windows_full","message":"Other shipments fill the windows: the delivery takes 1 h, and no time is free. Another window, or a longer one, is needed."}]}');
INSERT INTO "events" VALUES(1,105,'request.waiting',1741154400,87,'no-lane','Порт/1','{"status":"waiting","shipments":[],"reasons":[{"code":"no_lane","message":"No supplier that holds 1 of gravel has an open lane to Порт/1 with a cost and a duration (quarry). An operator can open such a lane, or set a tariff and both enterprises'' coordinates."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"no_lane","message":"No supplier that holds 1 of gravel has an open lane to Порт/1 with a cost and a duration. An operator can open such a lane, or set a tariff and both enterprises'' coordinates."}]}');
INSERT INTO "events" VALUES(1,106,'request.waiting',1741154400,88,'too-long','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"too_long","message":"The delivery takes 9 h, and the longest window has 6 h left (at quarry). A longer window or a shorter duration is needed."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"too_long","message":"The delivery takes 9 h, and the longest window has 6 h left. A longer window or a shorter duration is needed."}]}');
INSERT INTO "events" VALUES(1,107,'request.waiting',1741154400,89,'deadline','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"deadline","message":"The deadline is 2125-03-01T21:00:00Z, and the earliest possible arrival is 2125-03-05T07:20:00Z (at quarry). A later deadline or an earlier window is needed."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"deadline","message":"The deadline is 2125-03-01T21:00:00Z, and the earliest possible arrival is 2125-03-05T07:20:00Z. A later deadline or an earlier window is needed."}]}');
INSERT INTO "events" VALUES(1,108,'request.waiting',1741154400,90,'stock-taken','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"stock_taken","message":"Other requests have the stock wherever 4 of lime could come from: at best, depot has 1 of lime left, so 3 of lime is missing. It is served as soon as stock is added or freed; a smaller quantity may fit now."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"stock_taken","message":"Other requests have the stock wherever 4 of lime could come from. It is served as soon as stock is added or freed; a smaller quantity may fit now."}]}');
INSERT INTO "events" VALUES(1,109,'request.waiting',1741154400,91,'no-stock','bridge','{"status":"waiting","shipments":[],"reasons":[{"code":"no_stock","message":"No enterprise holds 4 of paint: at best, depot holds 0 of paint, so 4 of paint is missing. More stock, or a smaller quantity, is needed."}]}','{"status":"waiting","shipments":[],"reasons":[{"code":"no_stock","message":"No enterprise holds 4 of paint. More stock, or a smaller quantity, is needed."}]}');
INSERT INTO "events" VALUES(1,110,'request.created',1741154400,92,'request-jlctp2pt435qv2n7','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"request-jlctp2pt435qv2n7","customer":"bridge","lines":[{"resource":"rebar","quantity":0.5}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(1,111,'request.assigned',1741154400,92,'request-jlctp2pt435qv2n7','bridge','{"status":"assigned","shipments":[{"id":"s-93","status":"assigned","overdue":false,"request":"request-jlctp2pt435qv2n7","customer":"bridge","supplier":"depot","window":"morning","cost":30.25,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":0.5}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(1,112,'shipment.assigned',1741154400,92,'request-jlctp2pt435qv2n7','depot','{"shipment":{"id":"s-93","status":"assigned","overdue":false,"request":"request-jlctp2pt435qv2n7","customer":"bridge","supplier":"depot","window":"morning","cost":30.25,"ship_at":"2125-03-05T09:36:00Z","arrive_at":"2125-03-05T10:06:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"rebar","quantity":0.5}]}}',NULL);
INSERT INTO "events" VALUES(2,1,'request.created',1741154400,7,'assigned','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"assigned","customer":"bridge","lines":[{"resource":"cement","quantity":4}],"priority":"normal","split":false}}',NULL);
INSERT INTO "events" VALUES(2,2,'request.assigned',1741154400,7,'assigned','bridge','{"status":"assigned","shipments":[{"id":"s-8","status":"assigned","overdue":false,"request":"assigned","customer":"bridge","supplier":"depot","window":"morning","cost":9,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"cement","quantity":4}]}],"reasons":[]}',NULL);
INSERT INTO "events" VALUES(2,3,'shipment.assigned',1741154400,7,'assigned','depot','{"shipment":{"id":"s-8","status":"assigned","overdue":false,"request":"assigned","customer":"bridge","supplier":"depot","window":"morning","cost":9,"ship_at":"2125-03-05T06:00:00Z","arrive_at":"2125-03-05T07:00:00Z","promised_by":"2125-03-05T12:00:00Z","lines":[{"resource":"cement","quantity":4}]}}',NULL);
INSERT INTO "events" VALUES(3,1,'request.created',1741154400,7,'pending','bridge','{"status":"pending","shipments":[],"reasons":[],"request":{"id":"pending","customer":"bridge","lines":[{"resource":"cement","quantity":4}],"priority":"normal","split":false}}',NULL);
CREATE TABLE keys (
	network_id INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	enterprise TEXT, 
	name TEXT, 
	serial BIGINT NOT NULL, 
	created_at BIGINT NOT NULL, 
	last_seen BIGINT, 
	CONSTRAINT pk_keys PRIMARY KEY (network_id, id), 
	CONSTRAINT fk_keys_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "keys" VALUES(1,'operator','de413284fee222ff4399cb0dd21e4d2c74ae894fcfc7b69d3c7d32c760646f2f',NULL,NULL,1,1893996000,NULL);
INSERT INTO "keys" VALUES(1,'terminal-bppuk6oq73m4gy7v','11d75b0deae916a03688037f9d7174f6f56ab8ec65747456d8d42edb3960e50a','depot','Gate 1',24,1740981600,1741154400);
INSERT INTO "keys" VALUES(1,'terminal-zmc2snd5yzlxb7jx','43aa2dba2aa4f36c900498ec645c04b2eb8dcd0c0c96a31edad038b58e50c220','bridge',NULL,25,1740981600,1741154400);
INSERT INTO "keys" VALUES(1,'terminal-b5zik2kjfifjt2lu','e37008d28fd392182395a4cf8cad7efe645be47e048c95e3c0c66c545ec3a39e','quarry','Spare',26,1740981600,NULL);
INSERT INTO "keys" VALUES(2,'operator','693be87229c60f7d8be8fb711a5f273af170abd7a0cabe413fafbe771d4af66a',NULL,NULL,1,1741154400,NULL);
INSERT INTO "keys" VALUES(3,'operator','e18beadf544cf613ecc3372c1faa569612f0b664ec416715effda1f0ebc2ab60',NULL,NULL,1,1741154400,NULL);
CREATE TABLE lanes (
	network_id INTEGER NOT NULL, 
	customer TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	cost BIGINT NOT NULL, 
	unit_cost BIGINT NOT NULL, 
	unit_costs TEXT, 
	dearest_unit BIGINT NOT NULL, 
	duration BIGINT, 
	closed BOOLEAN NOT NULL, 
	serial BIGINT NOT NULL, 
	revision BIGINT NOT NULL, 
	CONSTRAINT pk_lanes PRIMARY KEY (network_id, customer, supplier), 
	CONSTRAINT fk_lanes_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "lanes" VALUES(1,'bridge','depot',30000000,500000,NULL,500000,1800,0,17,2);
INSERT INTO "lanes" VALUES(1,'bridge','quarry',45500000,0,'{"gravel":250001}',250001,NULL,0,18,2);
INSERT INTO "lanes" VALUES(1,'Порт/1','quarry',0,0,NULL,0,NULL,1,19,2);
INSERT INTO "lanes" VALUES(1,'bridge','yard',5000000,0,NULL,0,3600,0,20,2);
INSERT INTO "lanes" VALUES(1,'bridge','mill',8000000,0,NULL,0,3600,0,21,82);
INSERT INTO "lanes" VALUES(2,'bridge','depot',9000000,0,NULL,0,3600,0,5,2);
INSERT INTO "lanes" VALUES(3,'bridge','depot',9000000,0,NULL,0,3600,0,5,2);
CREATE TABLE names (
	network_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	name TEXT NOT NULL, 
	CONSTRAINT pk_names PRIMARY KEY (network_id, "key", kind), 
	CONSTRAINT fk_names_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "names" VALUES(1,'cement','resource','Cement');
INSERT INTO "names" VALUES(1,'rebar','resource','rebar');
INSERT INTO "names" VALUES(1,'lime','resource','lime');
INSERT INTO "names" VALUES(1,'paint','resource','paint');
INSERT INTO "names" VALUES(1,'gravel','resource','gravel');
INSERT INTO "names" VALUES(1,'nails','resource','nails');
INSERT INTO "names" VALUES(1,'timber','resource','timber');
INSERT INTO "names" VALUES(1,'planks','resource','planks');
INSERT INTO "names" VALUES(1,'main','dock','main');
INSERT INTO "names" VALUES(1,'gold','resource','gold');
INSERT INTO "names" VALUES(1,'tipper','dock','Tipper');
INSERT INTO "names" VALUES(1,'truck','dock','truck');
INSERT INTO "names" VALUES(2,'cement','resource','cement');
INSERT INTO "names" VALUES(2,'main','dock','main');
INSERT INTO "names" VALUES(3,'cement','resource','cement');
INSERT INTO "names" VALUES(3,'main','dock','main');
CREATE TABLE networks (
	id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	name TEXT NOT NULL, 
	settings TEXT NOT NULL, 
	revision BIGINT NOT NULL, 
	due_revision BIGINT NOT NULL, 
	reshaped_revision BIGINT NOT NULL, 
	planned_revision BIGINT NOT NULL, 
	improved_revision BIGINT NOT NULL, 
	triggers TEXT NOT NULL, 
	wake_at BIGINT, 
	last_serial BIGINT NOT NULL, 
	last_event BIGINT NOT NULL, 
	last_round BIGINT NOT NULL, 
	CONSTRAINT pk_networks PRIMARY KEY (id)
);
INSERT INTO "networks" VALUES(1,'default','default','{"lookahead":3,"patience":172800,"delay_cost":2500000,"tariff":{"near_km":50000000,"near":{"speed_kmh":40000000,"cost":15000000,"km_cost":1250000,"handling":600},"remote":{"speed_kmh":70500000,"cost":100000000,"km_cost":600000,"handling":1800}},"freeze":600,"move_cost":500000,"time_limit":1.5,"keep_rounds":500}',89,88,88,88,88,'',4896536400,94,112,38);
INSERT INTO "networks" VALUES(2,'plain','Plain','{"lookahead":5,"patience":259200,"delay_cost":null,"tariff":null,"freeze":900,"move_cost":10000,"time_limit":2.0,"keep_rounds":10000}',9,4,2,4,4,'',4896831600,8,3,5);
INSERT INTO "networks" VALUES(3,'interrupted','Interrupted','{"lookahead":5,"patience":259200,"delay_cost":null,"tariff":null,"freeze":900,"move_cost":10000,"time_limit":2.0,"keep_rounds":10000}',4,4,2,2,2,'request',NULL,7,1,0);
CREATE TABLE requests (
	network_id INTEGER NOT NULL, 
	serial BIGINT NOT NULL, 
	"key" TEXT NOT NULL, 
	id TEXT NOT NULL, 
	customer TEXT NOT NULL, 
	priority TEXT NOT NULL, 
	status TEXT NOT NULL, 
	content TEXT NOT NULL, 
	reasons TEXT NOT NULL, 
	created_at BIGINT NOT NULL, 
	revision BIGINT NOT NULL, 
	CONSTRAINT pk_requests PRIMARY KEY (network_id, serial), 
	CONSTRAINT fk_requests_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "requests" VALUES(1,31,'delivered','delivered','bridge','normal','delivered','{"lines":[["Cement",12000000]],"split":false}','{}',1740981600,20);
INSERT INTO "requests" VALUES(1,33,'shipped','shipped','bridge','normal','shipped','{"lines":[["Cement",12000000]],"split":false}','{}',1740981600,21);
INSERT INTO "requests" VALUES(1,35,'overdue','overdue','bridge','normal','assigned','{"lines":[["Cement",12000000]],"split":false}','{}',1740981600,30);
INSERT INTO "requests" VALUES(1,39,'expired','expired','bridge','normal','expired','{"lines":[["gold",1000000]],"deadline":1741035600,"split":false}','{"":["no_stock","No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed."]}',1740981600,30);
INSERT INTO "requests" VALUES(1,40,'split-ended','split-ended','bridge','normal','delivered','{"lines":[["gravel",1000000],["gold",1000000]],"deadline":1741035600,"split":true}','{"gold":["no_stock","No enterprise holds 1 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","No enterprise holds 1 of gold. More stock, or a smaller quantity, is needed."]}',1740981600,30);
INSERT INTO "requests" VALUES(1,49,'left-early','left-early','bridge','normal','shipped','{"lines":[["timber",1000000]],"split":false}','{}',1741154400,35);
INSERT INTO "requests" VALUES(1,52,'no-window','no-window','bridge','normal','waiting','{"lines":[["timber",2000000]],"split":false}','{"":["no_window","No supplier that could send 2 of timber has a time window ahead (yard). A window of at least 1 h is needed.","No supplier that could send 2 of timber has a time window ahead. A window of at least 1 h is needed."]}',1741154400,40);
INSERT INTO "requests" VALUES(1,55,'in-window','in-window','bridge','normal','shipped','{"lines":[["Cement",11000000]],"split":false}','{}',1741154400,43);
INSERT INTO "requests" VALUES(1,58,'every-field','every-field','bridge','urgent','assigned','{"lines":[["Cement",1500000],["rebar",4000001]],"duration":1200,"deadline":4896846000,"split":true,"supplier":"depot","costs":{"depot":19990000,"quarry":5000000},"note":"Для заливки; it''s 100%\nready"}','{}',1741154400,46);
INSERT INTO "requests" VALUES(1,61,'assigned','assigned','bridge','normal','assigned','{"lines":[["Cement",11000000],["lime",4000000]],"split":false}','{}',1741154400,48);
INSERT INTO "requests" VALUES(1,63,'заказ/7','Заказ/7','Порт/1','low','assigned','{"lines":[["rebar",1000000]],"split":false}','{}',1741154400,50);
INSERT INTO "requests" VALUES(1,65,'partial','partial','bridge','normal','partial','{"lines":[["gravel",60000000],["gold",2000000]],"split":true}','{"gold":["no_stock","No enterprise holds 2 of gold: all of it is missing. More stock, or a smaller quantity, is needed.","No enterprise holds 2 of gold. More stock, or a smaller quantity, is needed."]}',1741154400,52);
INSERT INTO "requests" VALUES(1,67,'rejected','rejected','bridge','normal','waiting','{"lines":[["rebar",2000000]],"split":false}','{"":["no_stock","No supplier that has not rejected it holds 2 of rebar: all of it is missing. More stock, or a smaller quantity, is needed.","No supplier that has not rejected it holds 2 of rebar. More stock, or a smaller quantity, is needed."]}',1741154400,56);
INSERT INTO "requests" VALUES(1,69,'passed-on','passed-on','bridge','normal','assigned','{"lines":[["Cement",2000000]],"split":false}','{}',1741154400,60);
INSERT INTO "requests" VALUES(1,72,'released','released','bridge','normal','assigned','{"lines":[["gravel",3000000]],"split":false,"note":"Changed"}','{}',1741154400,65);
INSERT INTO "requests" VALUES(1,75,'cancelled','cancelled','bridge','normal','cancelled','{"lines":[["Cement",3000000]],"split":false}','{}',1741154400,69);
INSERT INTO "requests" VALUES(1,77,'own-stock','own-stock','bridge','normal','assigned','{"lines":[["nails",5000000]],"split":false}','{}',1741154400,72);
INSERT INTO "requests" VALUES(1,79,'own-stock-delivered','own-stock-delivered','bridge','normal','delivered','{"lines":[["nails",6000000]],"split":false}','{}',1741154400,77);
INSERT INTO "requests" VALUES(1,82,'fills-the-window','fills-the-window','bridge','normal','assigned','{"lines":[["planks",1000000]],"split":false}','{}',1741154400,83);
INSERT INTO "requests" VALUES(1,86,'windows-full','windows-full','bridge','normal','waiting','{"lines":[["planks",1000000]],"split":false}','{"":["windows_full","Other shipments fill the windows: the delivery takes 1 h, and no time is free (at mill). Another window, or a longer one, is needed.","Other shipments fill the windows: the delivery takes 1 h, and no time is free. Another window, or a longer one, is needed."]}',1741154400,85);
INSERT INTO "requests" VALUES(1,87,'no-lane','no-lane','Порт/1','normal','waiting','{"lines":[["gravel",1000000]],"split":false}','{"":["no_lane","No supplier that holds 1 of gravel has an open lane to Порт/1 with a cost and a duration (quarry). An operator can open such a lane, or set a tariff and both enterprises'' coordinates.","No supplier that holds 1 of gravel has an open lane to Порт/1 with a cost and a duration. An operator can open such a lane, or set a tariff and both enterprises'' coordinates."]}',1741154400,85);
INSERT INTO "requests" VALUES(1,88,'too-long','too-long','bridge','normal','waiting','{"lines":[["gravel",1000000]],"duration":32400,"split":false}','{"":["too_long","The delivery takes 9 h, and the longest window has 6 h left (at quarry). A longer window or a shorter duration is needed.","The delivery takes 9 h, and the longest window has 6 h left. A longer window or a shorter duration is needed."]}',1741154400,85);
INSERT INTO "requests" VALUES(1,89,'deadline','deadline','bridge','normal','waiting','{"lines":[["gravel",1000000]],"deadline":4896536400,"split":false}','{"":["deadline","The deadline is 2125-03-01T21:00:00Z, and the earliest possible arrival is 2125-03-05T07:20:00Z (at quarry). A later deadline or an earlier window is needed.","The deadline is 2125-03-01T21:00:00Z, and the earliest possible arrival is 2125-03-05T07:20:00Z. A later deadline or an earlier window is needed."]}',1741154400,85);
INSERT INTO "requests" VALUES(1,90,'stock-taken','stock-taken','bridge','normal','waiting','{"lines":[["lime",4000000]],"split":false}','{"":["stock_taken","Other requests have the stock wherever 4 of lime could come from: at best, depot has 1 of lime left, so 3 of lime is missing. It is served as soon as stock is added or freed; a smaller quantity may fit now.","Other requests have the stock wherever 4 of lime could come from. It is served as soon as stock is added or freed; a smaller quantity may fit now."]}',1741154400,85);
INSERT INTO "requests" VALUES(1,91,'no-stock','no-stock','bridge','normal','waiting','{"lines":[["paint",4000000]],"split":false}','{"":["no_stock","No enterprise holds 4 of paint: at best, depot holds 0 of paint, so 4 of paint is missing. More stock, or a smaller quantity, is needed.","No enterprise holds 4 of paint. More stock, or a smaller quantity, is needed."]}',1741154400,85);
INSERT INTO "requests" VALUES(1,92,'request-jlctp2pt435qv2n7','request-jlctp2pt435qv2n7','bridge','normal','assigned','{"lines":[["rebar",500000]],"split":false}','{}',1741154400,87);
INSERT INTO "requests" VALUES(2,7,'assigned','assigned','bridge','normal','assigned','{"lines":[["cement",4000000]],"split":false}','{}',1741154400,8);
INSERT INTO "requests" VALUES(3,7,'pending','pending','bridge','normal','pending','{"lines":[["cement",4000000]],"split":false}','{}',1741154400,4);
CREATE TABLE rounds (
	network_id INTEGER NOT NULL, 
	serial BIGINT NOT NULL, 
	status TEXT NOT NULL, 
	record TEXT NOT NULL, 
	CONSTRAINT pk_rounds PRIMARY KEY (network_id, serial), 
	CONSTRAINT fk_rounds_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "rounds" VALUES(1,1,'optimal','{"id":1,"at":"2025-03-03T06:00:00Z","trigger":"request","jobs":1,"status":"optimal","engine":"lagrange","seconds":0.0038,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,2,'optimal','{"id":2,"at":"2025-03-03T06:00:00Z","trigger":"request","jobs":2,"status":"optimal","engine":"lagrange","seconds":0.0039,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":0,"cost":72},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,3,'optimal','{"id":3,"at":"2025-03-03T06:00:00Z","trigger":"request","jobs":3,"status":"optimal","engine":"lagrange","seconds":0.003,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":0,"cost":108},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,4,'optimal','{"id":4,"at":"2025-03-03T06:00:00Z","trigger":"ship","jobs":2,"status":"optimal","engine":"lagrange","seconds":0.0027,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":0,"cost":72},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,5,'optimal','{"id":5,"at":"2025-03-03T06:00:00Z","trigger":"ship","jobs":1,"status":"optimal","engine":"lagrange","seconds":0.0021,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,6,'optimal','{"id":6,"at":"2025-03-03T06:00:00Z","trigger":"request","jobs":2,"status":"optimal","engine":"lagrange","seconds":0.0021,"objective":{"unserved":{"urgent":0,"normal":1,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,7,'optimal','{"id":7,"at":"2025-03-03T06:00:00Z","trigger":"request","jobs":4,"status":"optimal","engine":"lagrange","seconds":0.0027,"objective":{"unserved":{"urgent":0,"normal":2,"low":0},"delay":0,"cost":81.75},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,8,'optimal','{"id":8,"at":"2025-03-03T06:00:00Z","trigger":"ship","jobs":3,"status":"optimal","engine":"lagrange","seconds":0.003,"objective":{"unserved":{"urgent":0,"normal":2,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,9,'optimal','{"id":9,"at":"2025-03-05T06:00:00Z","trigger":"timer","jobs":3,"status":"optimal","engine":"lagrange","seconds":0.0028,"objective":{"unserved":{"urgent":0,"normal":2,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,10,'optimal','{"id":10,"at":"2025-03-05T06:00:00Z","trigger":"window","jobs":1,"status":"optimal","engine":"lagrange","seconds":0.0016,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,11,'optimal','{"id":11,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":2,"status":"optimal","engine":"lagrange","seconds":0.002,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":182620,"cost":41},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,12,'optimal','{"id":12,"at":"2025-03-05T06:00:00Z","trigger":"ship","jobs":1,"status":"optimal","engine":"lagrange","seconds":0.0021,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,13,'optimal','{"id":13,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":2,"status":"optimal","engine":"lagrange","seconds":0.003,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":182620,"cost":41},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,14,'optimal','{"id":14,"at":"2025-03-05T06:00:00Z","trigger":"window","jobs":2,"status":"optimal","engine":"lagrange","seconds":0.0058,"objective":{"unserved":{"urgent":0,"normal":1,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":1,"moves":[]}');
INSERT INTO "rounds" VALUES(1,15,'optimal','{"id":15,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":3,"status":"optimal","engine":"lagrange","seconds":0.0029,"objective":{"unserved":{"urgent":0,"normal":1,"low":0},"delay":182620,"cost":71.5},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,16,'optimal','{"id":16,"at":"2025-03-05T06:00:00Z","trigger":"ship","jobs":2,"status":"optimal","engine":"lagrange","seconds":0.0021,"objective":{"unserved":{"urgent":0,"normal":1,"low":0},"delay":0,"cost":36},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,17,'optimal','{"id":17,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":4,"status":"optimal","engine":"lagrange","seconds":0.002,"objective":{"unserved":{"urgent":0,"normal":1,"low":0},"delay":3652400,"cost":75.98},"cost_bound":null,"assigned":2,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,18,'optimal','{"id":18,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":5,"status":"optimal","engine":"lagrange","seconds":0.003,"objective":{"unserved":{"urgent":0,"normal":1,"low":0},"delay":3835020,"cost":113.48},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,19,'optimal','{"id":19,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":6,"status":"optimal","engine":"lagrange","seconds":0.0029,"objective":{"unserved":{"urgent":0,"normal":1,"low":0},"delay":3853282,"cost":273.48},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,20,'optimal','{"id":20,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":8,"status":"optimal","engine":"lagrange","seconds":0.0021,"objective":{"unserved":{"urgent":0,"normal":2,"low":0},"delay":4035902,"cost":333.98},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,21,'optimal','{"id":21,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":9,"status":"optimal","engine":"lagrange","seconds":0.0021,"objective":{"unserved":{"urgent":0,"normal":2,"low":0},"delay":4218522,"cost":364.98},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,22,'optimal','{"id":22,"at":"2025-03-05T06:00:00Z","trigger":"reject","jobs":9,"status":"optimal","engine":"lagrange","seconds":0.0059,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4035902,"cost":333.98},"cost_bound":null,"assigned":0,"moved":0,"broken":1,"moves":[]}');
INSERT INTO "rounds" VALUES(1,23,'optimal','{"id":23,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":10,"status":"optimal","engine":"lagrange","seconds":0.0022,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4218522,"cost":364.98},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,24,'optimal','{"id":24,"at":"2025-03-05T06:00:00Z","trigger":"reject","jobs":10,"status":"optimal","engine":"lagrange","seconds":0.0044,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4218522,"cost":379.48},"cost_bound":null,"assigned":0,"moved":1,"broken":0,"moves":[{"request":"passed-on","from":{"supplier":"depot","window":"morning","ship_at":"2125-03-05T09:36:00Z"},"to":{"supplier":"quarry","window":"tipper","ship_at":"2125-03-05T07:20:00Z"}}]}');
INSERT INTO "rounds" VALUES(1,25,'optimal','{"id":25,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":11,"status":"optimal","engine":"lagrange","seconds":0.0024,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4401142,"cost":425.73},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,26,'optimal','{"id":26,"at":"2025-03-05T06:00:00Z","trigger":"release","jobs":11,"status":"optimal","engine":"lagrange","seconds":0.0024,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4401142,"cost":425.73},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,27,'optimal','{"id":27,"at":"2025-03-05T06:00:00Z","trigger":"change","jobs":11,"status":"optimal","engine":"lagrange","seconds":0.0024,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4401142,"cost":425.73},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,28,'optimal','{"id":28,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":12,"status":"optimal","engine":"lagrange","seconds":0.0023,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4583762,"cost":457.23},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,29,'optimal','{"id":29,"at":"2025-03-05T06:00:00Z","trigger":"cancel","jobs":11,"status":"optimal","engine":"lagrange","seconds":0.003,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4401142,"cost":425.73},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,30,'optimal','{"id":30,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":12,"status":"optimal","engine":"lagrange","seconds":0.0024,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4401142,"cost":425.73},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,31,'optimal','{"id":31,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":13,"status":"optimal","engine":"lagrange","seconds":0.0021,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4401142,"cost":425.73},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,32,'optimal','{"id":32,"at":"2025-03-05T06:00:00Z","trigger":"ship","jobs":12,"status":"optimal","engine":"lagrange","seconds":0.0026,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4401142,"cost":425.73},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,33,'optimal','{"id":33,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":13,"status":"optimal","engine":"lagrange","seconds":0.0037,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4583762,"cost":432.73},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,34,'optimal','{"id":34,"at":"2025-03-05T06:00:00Z","trigger":"window","jobs":13,"status":"optimal","engine":"lagrange","seconds":0.0049,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4583752,"cost":432.73},"cost_bound":null,"assigned":0,"moved":1,"broken":0,"moves":[{"request":"fills-the-window","from":{"supplier":"mill","window":"short","ship_at":"2125-03-05T06:00:00Z"},"to":{"supplier":"mill","window":"short","ship_at":"2125-03-05T05:00:00Z"}}]}');
INSERT INTO "rounds" VALUES(1,35,'optimal','{"id":35,"at":"2025-03-05T06:00:00Z","trigger":"lane","jobs":13,"status":"optimal","engine":"lagrange","seconds":0.003,"objective":{"unserved":{"urgent":0,"normal":3,"low":0},"delay":4583752,"cost":433.73},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,36,'optimal','{"id":36,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":19,"status":"optimal","engine":"lagrange","seconds":0.0043,"objective":{"unserved":{"urgent":0,"normal":9,"low":0},"delay":4583752,"cost":433.73},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,37,'optimal','{"id":37,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":20,"status":"optimal","engine":"lagrange","seconds":0.0057,"objective":{"unserved":{"urgent":0,"normal":9,"low":0},"delay":4766372,"cost":463.98},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(1,38,'optimal','{"id":38,"at":"2025-03-05T06:00:00Z","trigger":"window","jobs":20,"status":"optimal","engine":"lagrange","seconds":0.0042,"objective":{"unserved":{"urgent":0,"normal":9,"low":0},"delay":4766372,"cost":463.98},"cost_bound":null,"assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(2,1,'failed','{"id":1,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":1,"status":"failed","engine":"lagrange","seconds":0.0018,"objective":null,"cost_bound":null,"error":"RuntimeError(''a made-up failure'')","assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(2,2,'failed','{"id":2,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":1,"status":"failed","engine":"highs","seconds":0.0009,"objective":null,"cost_bound":null,"error":"RuntimeError(''a made-up failure'')","assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(2,3,'failed','{"id":3,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":1,"status":"failed","engine":"balas","seconds":0.001,"objective":null,"cost_bound":null,"error":"RuntimeError(''a made-up failure'')","assigned":0,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(2,4,'feasible','{"id":4,"at":"2025-03-05T06:00:00Z","trigger":"request","jobs":1,"status":"feasible","engine":"first-come","seconds":0.0009,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":121740,"cost":9},"cost_bound":null,"assigned":1,"moved":0,"broken":0,"moves":[]}');
INSERT INTO "rounds" VALUES(2,5,'optimal','{"id":5,"at":"2025-03-05T06:00:00Z","trigger":"improvement","jobs":1,"status":"optimal","engine":"lagrange","seconds":0.0019,"objective":{"unserved":{"urgent":0,"normal":0,"low":0},"delay":121740,"cost":9},"cost_bound":9,"assigned":0,"moved":0,"broken":0,"moves":[]}');
CREATE TABLE shipments (
	network_id INTEGER NOT NULL, 
	serial BIGINT NOT NULL, 
	request_serial BIGINT NOT NULL, 
	request TEXT NOT NULL, 
	customer TEXT NOT NULL, 
	part TEXT NOT NULL, 
	status TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	window_id TEXT, 
	ship_at BIGINT NOT NULL, 
	arrive_at BIGINT NOT NULL, 
	cost BIGINT NOT NULL, 
	promised_by BIGINT, 
	lines TEXT NOT NULL, 
	owed BOOLEAN NOT NULL, 
	CONSTRAINT pk_shipments PRIMARY KEY (network_id, serial), 
	CONSTRAINT fk_shipments_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "shipments" VALUES(1,32,31,'delivered','bridge','','delivered','depot','past',1740985200,1740987000,3600,1741003200,'[["Cement",12000000]]',0);
INSERT INTO "shipments" VALUES(1,34,33,'shipped','bridge','','shipped','depot','past',1740987000,1740988800,3600,1741003200,'[["Cement",12000000]]',0);
INSERT INTO "shipments" VALUES(1,36,35,'overdue','bridge','','overdue','depot','past',1740988800,1740990600,3600,1741003200,'[["Cement",12000000]]',0);
INSERT INTO "shipments" VALUES(1,41,40,'split-ended','bridge','gravel','delivered','quarry','quarry-past',1740985200,1740990000,4575,1741003200,'[["gravel",1000000]]',0);
INSERT INTO "shipments" VALUES(1,50,49,'left-early','bridge','','shipped','yard','withdrawn',4896828000,4896831600,500,4896849600,'[["timber",1000000]]',0);
INSERT INTO "shipments" VALUES(1,53,52,'no-window','bridge','','cancelled','yard','withdrawn',4896831600,4896835200,500,4896849600,'[["timber",2000000]]',0);
INSERT INTO "shipments" VALUES(1,56,55,'in-window','bridge','','shipped','depot','morning',4896828000,4896829800,3550,4896849600,'[["Cement",11000000]]',0);
INSERT INTO "shipments" VALUES(1,59,58,'every-field','bridge','Cement','assigned','depot','morning',4896829800,4896831000,1999,4896846000,'[["Cement",1500000]]',0);
INSERT INTO "shipments" VALUES(1,60,58,'every-field','bridge','rebar','assigned','depot','morning',4896831000,4896832200,1999,4896846000,'[["rebar",4000001]]',0);
INSERT INTO "shipments" VALUES(1,62,61,'assigned','bridge','','assigned','depot','morning',4896832200,4896834000,3750,4896849600,'[["Cement",11000000],["lime",4000000]]',0);
INSERT INTO "shipments" VALUES(1,64,63,'Заказ/7','Порт/1','','assigned','depot','morning',4896834000,4896840960,16000,4896849600,'[["rebar",1000000]]',0);
INSERT INTO "shipments" VALUES(1,66,65,'partial','bridge','gravel','assigned','quarry','tipper',4896828000,4896832800,6050,4896849600,'[["gravel",60000000]]',0);
INSERT INTO "shipments" VALUES(1,68,67,'rejected','bridge','','rejected','depot','morning',4896840960,4896842760,3100,4896849600,'[["rebar",2000000]]',0);
INSERT INTO "shipments" VALUES(1,70,69,'passed-on','bridge','','rejected','depot','morning',4896840960,4896842760,3100,4896849600,'[["Cement",2000000]]',0);
INSERT INTO "shipments" VALUES(1,71,69,'passed-on','bridge','','assigned','quarry','tipper',4896832800,4896837600,4550,4896849600,'[["Cement",2000000]]',0);
INSERT INTO "shipments" VALUES(1,73,72,'released','bridge','','cancelled','quarry','tipper',4896837600,4896842400,4625,4896849600,'[["gravel",3000000]]',0);
INSERT INTO "shipments" VALUES(1,74,72,'released','bridge','','assigned','quarry','tipper',4896837600,4896842400,4625,4896849600,'[["gravel",3000000]]',0);
INSERT INTO "shipments" VALUES(1,76,75,'cancelled','bridge','','cancelled','depot','morning',4896840960,4896842760,3150,4896849600,'[["Cement",3000000]]',0);
INSERT INTO "shipments" VALUES(1,78,77,'own-stock','bridge','','assigned','bridge',NULL,1741154400,1741154400,0,NULL,'[["nails",5000000]]',0);
INSERT INTO "shipments" VALUES(1,80,79,'own-stock-delivered','bridge','','delivered','bridge',NULL,1741154400,1741154400,0,NULL,'[["nails",6000000]]',0);
INSERT INTO "shipments" VALUES(1,83,82,'fills-the-window','bridge','','assigned','mill','short',4896824400,4896828000,800,4896828000,'[["planks",1000000]]',0);
INSERT INTO "shipments" VALUES(1,93,92,'request-jlctp2pt435qv2n7','bridge','','assigned','depot','morning',4896840960,4896842760,3025,4896849600,'[["rebar",500000]]',0);
INSERT INTO "shipments" VALUES(2,8,7,'assigned','bridge','','assigned','depot','morning',4896828000,4896831600,900,4896849600,'[["cement",4000000]]',0);
CREATE TABLE stock (
	network_id INTEGER NOT NULL, 
	enterprise TEXT NOT NULL, 
	resource TEXT NOT NULL, 
	quantity BIGINT NOT NULL, 
	serial BIGINT NOT NULL, 
	revision BIGINT NOT NULL, 
	CONSTRAINT pk_stock PRIMARY KEY (network_id, enterprise, resource), 
	CONSTRAINT fk_stock_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "stock" VALUES(1,'depot','Cement',65000000,8,43);
INSERT INTO "stock" VALUES(1,'depot','rebar',12500001,9,2);
INSERT INTO "stock" VALUES(1,'depot','lime',5000000,10,2);
INSERT INTO "stock" VALUES(1,'depot','paint',0,11,2);
INSERT INTO "stock" VALUES(1,'quarry','gravel',1499000000,12,27);
INSERT INTO "stock" VALUES(1,'quarry','Cement',10000000,13,2);
INSERT INTO "stock" VALUES(1,'bridge','nails',44000000,14,75);
INSERT INTO "stock" VALUES(1,'yard','timber',8000000,15,35);
INSERT INTO "stock" VALUES(1,'mill','planks',9000000,16,2);
INSERT INTO "stock" VALUES(2,'depot','cement',20000000,4,2);
INSERT INTO "stock" VALUES(3,'depot','cement',20000000,4,2);
CREATE TABLE tallies (
	network_id INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	label TEXT NOT NULL, 
	times BIGINT NOT NULL, 
	seconds DOUBLE NOT NULL, 
	CONSTRAINT pk_tallies PRIMARY KEY (network_id, name, label), 
	CONSTRAINT fk_tallies_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "tallies" VALUES(1,'answer','0.005',35,9.82000000000000095035e-02);
INSERT INTO "tallies" VALUES(1,'answer','0.01',3,0.0174);
INSERT INTO "tallies" VALUES(1,'webhook failures','',1,0.0);
INSERT INTO "tallies" VALUES(2,'failed rounds','',3,0.0);
INSERT INTO "tallies" VALUES(2,'answer','0.005',1,0.0009);
INSERT INTO "tallies" VALUES(2,'search','0.005',1,0.0019);
CREATE TABLE webhooks (
	network_id INTEGER NOT NULL, 
	id TEXT NOT NULL, 
	serial BIGINT NOT NULL, 
	key_id TEXT, 
	enterprise TEXT, 
	url TEXT NOT NULL, 
	secret TEXT NOT NULL, 
	types TEXT, 
	created_at BIGINT NOT NULL, 
	delivered BIGINT NOT NULL, 
	failures BIGINT NOT NULL, 
	last_error TEXT, 
	retry_at BIGINT, 
	CONSTRAINT pk_webhooks PRIMARY KEY (network_id, id), 
	CONSTRAINT fk_webhooks_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "webhooks" VALUES(1,'webhook-cucuuaxn2itmje4c',29,NULL,NULL,'http://127.0.0.1:9/active','whsec_A+6iv6vsV0BEcpPPmzcYC1AT5JLw4ie201YzbqfBU54=',NULL,1740981600,112,0,NULL,NULL);
INSERT INTO "webhooks" VALUES(1,'webhook-7dso4djk2nw5yzoo',30,'terminal-zmc2snd5yzlxb7jx','bridge','http://127.0.0.1:9/failing','whsec_ehENTMtjOwCrVbtiq3UeUcuYtEfYDq+hsyWc69FHuYA=','["request.delivered"]',1740981600,0,1,'the receiver answered 500',1741154402);
CREATE TABLE windows (
	network_id INTEGER NOT NULL, 
	"key" TEXT NOT NULL, 
	id TEXT NOT NULL, 
	supplier TEXT NOT NULL, 
	dock TEXT NOT NULL, 
	starts BIGINT NOT NULL, 
	ends BIGINT NOT NULL, 
	withdrawn BOOLEAN NOT NULL, 
	serial BIGINT NOT NULL, 
	revision BIGINT NOT NULL, 
	CONSTRAINT pk_windows PRIMARY KEY (network_id, "key"), 
	CONSTRAINT fk_windows_network_id FOREIGN KEY(network_id) REFERENCES networks (id)
);
INSERT INTO "windows" VALUES(1,'past','past','depot','main',1740985200,1741003200,0,22,2);
INSERT INTO "windows" VALUES(1,'quarry-past','quarry-past','quarry','main',1740985200,1741003200,0,23,2);
INSERT INTO "windows" VALUES(1,'morning','morning','depot','main',4896828000,4896849600,0,43,31);
INSERT INTO "windows" VALUES(1,'evening','evening','depot','main',4896856800,4896878400,0,44,31);
INSERT INTO "windows" VALUES(1,'tipper','tipper','quarry','Tipper',4896828000,4896849600,0,45,31);
INSERT INTO "windows" VALUES(1,'truck','truck','quarry','truck',4896828000,4896849600,0,46,31);
INSERT INTO "windows" VALUES(1,'short','short','mill','main',4896824400,4896828000,0,47,80);
INSERT INTO "windows" VALUES(1,'withdrawn','withdrawn','yard','main',4896828000,4896849600,1,48,39);
INSERT INTO "windows" VALUES(1,'window-iibbwh3fzn54nmtn','window-iibbwh3fzn54nmtn','depot','main',4896882000,4896889200,0,94,88);
INSERT INTO "windows" VALUES(2,'morning','morning','depot','main',4896828000,4896849600,0,6,2);
INSERT INTO "windows" VALUES(3,'morning','morning','depot','main',4896828000,4896849600,0,6,2);
CREATE UNIQUE INDEX ix_networks_key ON networks ("key");
CREATE INDEX ix_enterprises_revision ON enterprises (network_id, revision);
CREATE INDEX ix_enterprises_serial ON enterprises (network_id, serial);
CREATE INDEX ix_events_audience ON events (network_id, audience, serial);
CREATE INDEX ix_events_request ON events (network_id, request_serial, serial);
CREATE UNIQUE INDEX ix_keys_digest ON keys (digest);
CREATE INDEX ix_lanes_revision ON lanes (network_id, revision);
CREATE INDEX ix_lanes_serial ON lanes (network_id, serial);
CREATE INDEX ix_requests_customer ON requests (network_id, customer, status, serial);
CREATE UNIQUE INDEX ix_requests_key ON requests (network_id, "key");
CREATE INDEX ix_requests_revision ON requests (network_id, revision);
CREATE INDEX ix_requests_status ON requests (network_id, status, serial);
CREATE INDEX ix_shipments_arrival ON shipments (network_id, arrive_at);
CREATE INDEX ix_shipments_customer ON shipments (network_id, customer, status, serial);
CREATE INDEX ix_shipments_request ON shipments (network_id, request_serial, serial);
CREATE INDEX ix_shipments_status ON shipments (network_id, status, serial);
CREATE INDEX ix_shipments_supplier ON shipments (network_id, supplier, status, serial);
CREATE INDEX ix_shipments_window ON shipments (network_id, window_id, ship_at);
CREATE INDEX ix_stock_revision ON stock (network_id, revision);
CREATE INDEX ix_stock_serial ON stock (network_id, serial);
CREATE INDEX ix_windows_dock ON windows (network_id, supplier, dock, starts);
CREATE INDEX ix_windows_ends ON windows (network_id, ends);
CREATE INDEX ix_windows_revision ON windows (network_id, revision);
CREATE INDEX ix_windows_serial ON windows (network_id, serial);
COMMIT;
