/** The peer of a cold pass: opens the whole tsconfig in ts-morph, and asks for one type. */
const { Project } = require("ts-morph");

const project = new Project({ tsConfigFilePath: "tsconfig.json" });
const links = project.getSourceFileOrThrow("src/area0/module0.ts").getInterfaceOrThrow("Links0");
console.log(links.getMethodOrThrow("item").getParameterOrThrow("kind").getType().getText());
