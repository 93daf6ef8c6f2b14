import { installNested } from "../../scripts/nested.js";

export default () => installNested("test/drivers");
