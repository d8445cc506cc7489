-- Most posts have no parent. Told the true number of parents, a prepared plan expects each to have thousands of children,
-- and reads the whole table to find them.
alter table posts alter parent_id set (n_distinct = -0.2);
analyze posts (parent_id);
