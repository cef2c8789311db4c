from mechsyn_wb.gui import workbench

workbench.register()
