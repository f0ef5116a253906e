-- A state file of format version 1, for the built-in network. Every later release must open it: never write it anew.
PRAGMA application_id = 1668508013;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE equipment (
  node TEXT,
  imei TEXT,
  list TEXT,
  replaced TEXT,
  PRIMARY KEY (node, imei)
) WITHOUT ROWID;
INSERT INTO equipment VALUES('eir1','00000000','black',NULL);
INSERT INTO equipment VALUES('eir1','0101000000000','black',NULL);
INSERT INTO equipment VALUES('eir1','35','grey',NULL);
CREATE TABLE hlr_records (
  imsi TEXT,
  sqn INTEGER NOT NULL DEFAULT 0,
  first_sqn INTEGER NOT NULL DEFAULT 0,
  vlr_number TEXT,
  vlr_flags TEXT,
  vlr_camel INTEGER NOT NULL DEFAULT 0,
  vlr_lcs INTEGER NOT NULL DEFAULT 0,
  vlr_access INTEGER NOT NULL DEFAULT 0,
  vlr_unsupported TEXT,
  msc_number TEXT,
  lmsi BLOB,
  paging_area TEXT,
  sgsn_number TEXT,
  sgsn_flags TEXT,
  sgsn_camel INTEGER NOT NULL DEFAULT 0,
  sgsn_lcs INTEGER NOT NULL DEFAULT 0,
  sgsn_access INTEGER NOT NULL DEFAULT 0,
  sgsn_unsupported TEXT,
  sgsn_address BLOB,
  mnrf INTEGER NOT NULL DEFAULT 0,
  mnrf_reason TEXT,
  mnrg INTEGER NOT NULL DEFAULT 0,
  mnrg_reason TEXT,
  mcef INTEGER NOT NULL DEFAULT 0,
  waiting_centres TEXT,
  waiting_ggsns TEXT,
  imeisv TEXT,
  trace_reference BLOB,
  trace_type INTEGER NOT NULL DEFAULT 0,
  PRIMARY KEY (imsi)
) WITHOUT ROWID;
INSERT INTO hlr_records VALUES('001010000000001',321,0,'99910000011','solsa ist ist_command',15,7,2,NULL,'99910000012',NULL,NULL,'99910000041','solsa',0,7,2,NULL,X'040a01008d',0,NULL,0,NULL,0,NULL,NULL,NULL,X'0007',0);
INSERT INTO hlr_records VALUES('001010000000002',0,0,NULL,NULL,0,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,NULL,NULL,0,NULL,0,NULL,0,NULL,NULL,NULL,NULL,0);
INSERT INTO hlr_records VALUES('001010000000003',0,0,NULL,NULL,0,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,NULL,NULL,0,NULL,0,NULL,0,NULL,NULL,NULL,NULL,0);
INSERT INTO hlr_records VALUES('001010000000009',0,0,NULL,NULL,0,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,NULL,NULL,1,'3',1,'7',0,'[{"centre":"99910000061","msisdn":"99910100009"}]',NULL,NULL,NULL,0);
INSERT INTO hlr_records VALUES('001010001000001',17592186044416,17592186044416,NULL,NULL,0,0,0,NULL,NULL,NULL,NULL,NULL,NULL,0,0,0,NULL,NULL,0,NULL,0,NULL,0,NULL,NULL,NULL,NULL,0);
INSERT INTO hlr_records VALUES('001010001999999',160,0,'99020000011','solsa ist ist_command',15,7,2,NULL,'99020000012',NULL,NULL,NULL,NULL,0,0,0,NULL,NULL,0,NULL,0,NULL,0,NULL,NULL,NULL,NULL,0);
CREATE TABLE nodes (
  name TEXT,
  type TEXT,
  gt TEXT,
  PRIMARY KEY (name)
) WITHOUT ROWID;
INSERT INTO nodes VALUES('eir1','eir','99910000002');
INSERT INTO nodes VALUES('hlr1','hlr','99910000001');
INSERT INTO nodes VALUES('smsc1','smsc','99910000061');
CREATE TABLE short_messages (
  node TEXT,
  id INTEGER NOT NULL DEFAULT 0,
  recipient TEXT,
  sender TEXT,
  originator TEXT,
  originator_type INTEGER NOT NULL DEFAULT 0,
  originator_plan INTEGER NOT NULL DEFAULT 0,
  stamp TEXT,
  expires TEXT,
  is_report INTEGER NOT NULL DEFAULT 0,
  report_wanted INTEGER NOT NULL DEFAULT 0,
  single_shot INTEGER NOT NULL DEFAULT 0,
  tpdu BLOB,
  text TEXT,
  PRIMARY KEY (node, id)
) WITHOUT ROWID;
INSERT INTO short_messages VALUES('smsc1',1,'99910100009','99910100001','99910100001',1,1,'2026-12-20T02:48:57Z','2200-01-01T00:00:00Z',0,1,0,X'21010b919919100000f9000005e8329bfd06','hello');
INSERT INTO short_messages VALUES('smsc1',2,'99910100009',NULL,'Bank',5,0,'2026-12-20T02:48:58Z','2200-01-01T00:00:00Z',0,0,0,X'01010b919919100000f9000004eef27d0e','news');
CREATE TABLE subscribers (
  imsi TEXT,
  msisdn TEXT,
  provisioned INTEGER NOT NULL DEFAULT 0,
  names TEXT,
  changes TEXT,
  replaced TEXT,
  name TEXT,
  hlr_number TEXT,
  imeisv TEXT,
  issued TEXT,
  PRIMARY KEY (imsi)
) WITHOUT ROWID;
INSERT INTO subscribers VALUES('001010000000001','99910100011',1,NULL,'{"msisdn":"99910100011","supplementary_services":{"features":[{"ss_code":33,"group":"speech","active":true,"to":{"Nature":1,"Plan":1,"Digits":"99910100002"}}]}}','{"msisdn":"99910100001","supplementary_services":{}}',NULL,NULL,NULL,NULL);
INSERT INTO subscribers VALUES('001010000000002','99910100001',1,NULL,'{"msisdn":"99910100001"}','{"msisdn":"99910100002"}',NULL,NULL,NULL,NULL);
INSERT INTO subscribers VALUES('001010000000003','99910100003',0,NULL,'{"provisioned":false}','{"provisioned":true}',NULL,NULL,NULL,NULL);
INSERT INTO subscribers VALUES('001010000000009','99910100009',1,'["dave"]','{"msisdn":"99910100009"}','{"msisdn":""}','dave','99910000001','3500000000000901','{"access_restriction":0,"amf":"0000","apns":[{"Name":"internet","Address":""}],"barring":0,"bearer_services":null,"camel":null,"category":10,"codeword":"","gmlcs":null,"ist":0,"ki":"000102030405060708090a0b0c0d0e0f","lmu":null,"lsa":null,"msisdn":"","network_access":"both","op":"","opc":"cd63cb71954a9f4e48a5994e37a02baf","privacy":null,"provisioned":true,"roaming":{"limited":true,"plmns":["99970"]},"self_location":null,"sim":"usim","sim_ki":"none","sim_sqn":"none","smsc":"","sqn":"000000000000","supplementary_services":{},"teleservices":[17,33,34],"zones":null}');
INSERT INTO subscribers VALUES('001010001000001','999102000001',0,NULL,'{"access_restriction":1,"amf":"8000","apns":[{"Name":"fixed","Address":"10.0.0.1"}],"barring":1,"bearer_services":[17],"camel":{"SCF":"99910000070","ServiceKey":0,"Phase":2,"ReleaseCall":false},"category":13,"codeword":"sesame","gmlcs":[{"Nature":1,"Plan":1,"Digits":"99910000051"}],"ist":15,"ki":"000102030405060708090a0b0c0d0e0f","lmu":{"Lat":52.5,"Lon":-13.4},"lsa":{"Identities":[5],"OnlyAccess":false},"network_access":"cs","op":"000102030405060708090a0b0c0d0e0f","opc":"","privacy":[{"SSCode":179,"SSStatus":5,"NotificationToMSUser":null,"ExternalClientList":[{"ClientIdentity":{"ExternalAddress":{"Nature":1,"Plan":1,"Digits":"99910000801"},"ExtensionContainer":null},"GMLCRestriction":null,"NotificationToMSUser":2,"ExtensionContainer":null}],"PLMNClientList":null,"ExtensionContainer":null,"ExtExternalClientList":null,"ServiceTypeList":null}],"provisioned":false,"roaming":{"limited":true,"plmns":["99970"]},"self_location":[{"SSCode":193,"SSStatus":0,"ExtensionContainer":null},{"SSCode":195,"SSStatus":5,"ExtensionContainer":null}],"smsc":"99910000062","sqn":"100000000000","supplementary_services":{"features":[{"ss_code":41,"group":"speech","active":true,"to":{"Nature":1,"Plan":1,"Digits":"99910100002"}},{"ss_code":41,"group":"fax","active":true,"to":{"Nature":1,"Plan":1,"Digits":"99910100002"}},{"ss_code":41,"group":"async-data","active":true,"to":{"Nature":1,"Plan":1,"Digits":"99910100002"}},{"ss_code":41,"group":"sync-data","active":true,"to":{"Nature":1,"Plan":1,"Digits":"99910100002"}},{"ss_code":41,"group":"pad","active":true,"to":{"Nature":1,"Plan":1,"Digits":"99910100002"}},{"ss_code":41,"group":"packet-data","active":true,"to":{"Nature":1,"Plan":1,"Digits":"99910100002"}}],"withdrawn":[146,147,148,154,155],"listed":true,"password":"1234"},"teleservices":[17,18,33,34,97,98,99,145,146],"zones":[1,2]}','{"access_restriction":0,"amf":"0000","apns":[{"Name":"internet","Address":""}],"barring":0,"bearer_services":null,"camel":null,"category":10,"codeword":"","gmlcs":null,"ist":0,"ki":"465b5ce8b199b49faa5f0a2ee238a6bc","lmu":null,"lsa":null,"network_access":"both","op":"","opc":"cd63cb71954a9f4e48a5994e37a02baf","privacy":null,"provisioned":true,"roaming":{"limited":false},"self_location":null,"smsc":"","sqn":"000000000000","supplementary_services":{},"teleservices":[17,33,34],"zones":null}',NULL,NULL,NULL,NULL);
COMMIT;
