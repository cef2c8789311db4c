<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>MechSyn</name>
  <description>Mechanism design: sketch where a part must go, and get the linkage or cam that takes it there as parametric solids.</description>
  <version>0.1.0</version>
  <date>2026-12-21</date>
  <maintainer email="mechsyn@example.org">MechSyn contributors</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/mechsyn.svg</icon>
  <freecadmin>0.20.2</freecadmin>
  <content>
    <workbench>
      <classname>MechSynWorkbench</classname>
      <subdirectory>./</subdirectory>
      <icon>icons/mechsyn.svg</icon>
      <depend type="python">numpy</depend>
      <depend type="python">scipy</depend>
      <depend type="python">matplotlib</depend>
      <tag>mechanism</tag>
      <tag>linkage</tag>
      <tag>cam</tag>
      <tag>kinematics</tag>
    </workbench>
  </content>
</package>
