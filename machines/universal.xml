<?xml version="1.0" encoding="UTF-8"?>
<turing-machine name="universal machine">
  <description>
    Runs any machine with two symbols, from a description on its own tape: #, the states, |, and
    then the tape of that machine, with its head on o (a 0) or x (a 1). Each state is S, the
    entry for 0, a comma, and the entry for 1; the current state has T for its S. An entry is
    the digit to write, L or R, and an i for each count of the next state, or none to halt.
    encode.sh writes such descriptions. The one here is the two-state busy beaver.
  </description>
  <alphabet blank="_" any="?">
    <symbol name="_"/> <symbol name="#"/> <symbol name="S"/> <symbol name="T"/>
    <symbol name=","/> <symbol name="0"/> <symbol name="1"/> <symbol name="L"/>
    <symbol name="R"/> <symbol name="l"/> <symbol name="r"/> <symbol name="i"/>
    <symbol name="j"/> <symbol name="|"/> <symbol name="o"/> <symbol name="x"/>
  </alphabet>
  <states start="start">
    <state name="start"/>
    <state name="seek-0"/>
    <state name="seek-1"/>
    <state name="skip"/>
    <state name="mark"/>
    <state name="clear"/>
    <state name="to-entry"/>
    <state name="count"/>
    <state name="rewind"/>
    <state name="advance"/>
    <state name="return"/>
    <state name="restore"/>
    <state name="take-L"/>
    <state name="take-R"/>
    <state name="do-0L"/>
    <state name="do-1L"/>
    <state name="do-0R"/>
    <state name="do-1R"/>
    <state name="land"/>
    <state name="halted" halt="yes"/>
    <state name="bad-description" halt="reject"/>
    <state name="out-of-room" halt="reject"/>
  </states>
  <tape length="64" head="0">#T1Rii,1LiiS1Li,1R|00o0</tape>
  <transitions>
    <transition from="start" read="o" move="L" to="seek-0"/>
    <transition from="start" read="x" move="L" to="seek-1"/>
    <transition from="start" read="?" move="R" to="start"/>
    <!-- Carry the symbol under the head to the current state: the last T. With no T, halt. -->
    <transition from="seek-0" read="T" move="R" to="mark"/>
    <transition from="seek-0" read="#" move="S" to="halted"/>
    <transition from="seek-0" read="?" move="L" to="seek-0"/>
    <transition from="seek-1" read="T" move="R" to="skip"/>
    <transition from="seek-1" read="#" move="S" to="halted"/>
    <transition from="seek-1" read="?" move="L" to="seek-1"/>
    <transition from="skip" read="," move="R" to="mark"/>
    <transition from="skip" read="?" move="R" to="skip"/>
    <!-- Mark the entry by putting its move in lower case, and turn every T back into S. -->
    <transition from="mark" read="L" write="l" move="L" to="clear"/>
    <transition from="mark" read="R" write="r" move="L" to="clear"/>
    <transition from="mark" read="?" move="R" to="mark"/>
    <transition from="clear" read="T" write="S" move="L" to="clear"/>
    <transition from="clear" read="#" move="R" to="to-entry"/>
    <transition from="clear" read="?" move="L" to="clear"/>
    <!-- For each i of the entry, turn it into j, and the first S into T. -->
    <transition from="to-entry" read="l" move="R" to="count"/>
    <transition from="to-entry" read="r" move="R" to="count"/>
    <transition from="to-entry" read="?" move="R" to="to-entry"/>
    <transition from="count" read="j" move="R" to="count"/>
    <transition from="count" read="i" write="j" move="L" to="rewind"/>
    <transition from="count" read="?" move="L" to="restore"/>
    <transition from="rewind" read="#" move="R" to="advance"/>
    <transition from="rewind" read="?" move="L" to="rewind"/>
    <transition from="advance" read="S" write="T" move="L" to="return"/>
    <transition from="advance" read="|" move="S" to="bad-description"/>
    <transition from="advance" read="?" move="R" to="advance"/>
    <transition from="return" read="#" move="R" to="to-entry"/>
    <transition from="return" read="?" move="L" to="return"/>
    <!-- Put the entry back as it was, and remember its move and its digit. -->
    <transition from="restore" read="j" write="i" move="L" to="restore"/>
    <transition from="restore" read="l" write="L" move="L" to="take-L"/>
    <transition from="restore" read="r" write="R" move="L" to="take-R"/>
    <transition from="take-L" read="0" move="R" to="do-0L"/>
    <transition from="take-L" read="1" move="R" to="do-1L"/>
    <transition from="take-R" read="0" move="R" to="do-0R"/>
    <transition from="take-R" read="1" move="R" to="do-1R"/>
    <!-- Write and move, and mark the new cell as the head's. -->
    <transition from="do-0L" read="o" write="0" move="L" to="land"/>
    <transition from="do-0L" read="x" write="0" move="L" to="land"/>
    <transition from="do-0L" read="?" move="R" to="do-0L"/>
    <transition from="do-1L" read="o" write="1" move="L" to="land"/>
    <transition from="do-1L" read="x" write="1" move="L" to="land"/>
    <transition from="do-1L" read="?" move="R" to="do-1L"/>
    <transition from="do-0R" read="o" write="0" move="R" to="land"/>
    <transition from="do-0R" read="x" write="0" move="R" to="land"/>
    <transition from="do-0R" read="?" move="R" to="do-0R"/>
    <transition from="do-1R" read="o" write="1" move="R" to="land"/>
    <transition from="do-1R" read="x" write="1" move="R" to="land"/>
    <transition from="do-1R" read="?" move="R" to="do-1R"/>
    <transition from="land" read="1" write="x" move="L" to="seek-1"/>
    <transition from="land" read="|" move="S" to="out-of-room"/>
    <transition from="land" read="?" write="o" move="L" to="seek-0"/>
  </transitions>
</turing-machine>
