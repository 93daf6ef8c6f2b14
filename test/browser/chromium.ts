import { chromium } from "playwright-core";
import { findProgram } from "./programs.js";

export const launchChromium = () =>
  chromium.launch({ executablePath: findProgram("chromium", "CHROMIUM"), args: ["--disable-gpu", "--disable-quic"] });
