import js from "@eslint/js";
import globals from "globals";

export default [{
    files: ["studies/src/report/page/*.js", "web/**/*.js"],
    languageOptions: {sourceType: "script", globals: globals.browser},
    rules: {
        ...js.configs.recommended.rules,
        "eqeqeq": "error",
        "no-var": "error",
        "prefer-const": ["error", {destructuring: "all"}],
        // The files become one script and share their top-level names, which tsc checks.
        "no-undef": "off",
        "no-unused-vars": ["error", {vars: "local"}],
    },
}];
