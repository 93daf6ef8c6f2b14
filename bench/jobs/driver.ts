import { loadPackage } from "../../test/drivers/load.js";
import { Unavailable } from "../job.js";

export const driver = (name: string) =>
  loadPackage(name).catch(() => Promise.reject(new Unavailable(`${name} is not installed`)));
