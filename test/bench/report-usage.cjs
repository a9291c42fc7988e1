// Makes a process say what it has used, as its last line of errors.
process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())));
