import { readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

const unchecked = JSON.parse(readFileSync("tools/unchecked-scripts.json", "utf8"));

export default [
  { ignores: [".venv*/", "build/", ...unchecked] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": "error" } },
  { files: ["assets/**"], languageOptions: { globals: globals.browser } },
  {
    files: ["assets/js/start/boot.js"],
    languageOptions: { ecmaVersion: 5, sourceType: "script" },
    rules: { "prefer-const": "off" },
  },
  { files: ["tools/**", "tests/**"], languageOptions: { globals: globals.node } },
];
