import initSqlJs from "sql.js";

export const openSqlJs = async () => new (await initSqlJs()).Database();
