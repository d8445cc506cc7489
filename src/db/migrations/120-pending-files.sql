-- Whether an attachment already named a pending file when it was copied. One that names it only later has stored it.
alter table imported_files add column was_missing boolean not null default false;
