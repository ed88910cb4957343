--  Frames on a serial line: a start byte, the length of the payload, the payload, and a check byte that brings the sum
--  of the length, the payload and itself to zero.
--
--  The certificate says that no input makes the receiver fail a check or loop for ever, that a frame is delivered only
--  with the right check byte, and that what is sent has the form above.
with Interfaces; use Interfaces;

package Serial_Link with SPARK_Mode is

   subtype Byte is Unsigned_8;

   Start_Byte : constant Byte := 16#7E#;
   Longest    : constant := 32;
   Overhead   : constant := 3;

   subtype Payload_Length is Natural range 0 .. Longest;
   subtype Payload_Index is Positive range 1 .. Longest;

   type Payload is array (Payload_Index) of Byte;

   type Frame is record
      Length : Payload_Length;
      Data   : Payload;
   end record;

   Empty_Frame : constant Frame := (Length => 0, Data => (others => 0));

   --  Of the first Upto bytes, modulo 256.
   function Sum (Data : Payload; Upto : Payload_Length) return Byte is
     (if Upto = 0 then 0 else Sum (Data, Upto - 1) + Data (Upto))
   with Ghost, Subprogram_Variant => (Decreases => Upto);

   function Check_Byte (F : Frame) return Byte with
     Post => Check_Byte'Result = -(Byte (F.Length) + Sum (F.Data, F.Length));

   ----------------------------------------------------------------------------------------------------------------
   --  The ring buffer between the port's interrupt and the receiver.
   --
   --  The bytes in use start at Oldest, and go on at the first slot after the last.

   Capacity : constant := 256;

   subtype Count is Natural range 0 .. Capacity;
   subtype Slot is Natural range 0 .. Capacity - 1;

   type Storage is array (Slot) of Byte;

   type Queue is record
      Bytes  : Storage;
      Oldest : Slot;
      Used   : Count;
   end record;

   function Is_Empty (Q : Queue) return Boolean is (Q.Used = 0);

   function Is_Full (Q : Queue) return Boolean is (Q.Used = Capacity);

   function Slot_Of (Q : Queue; Place : Count) return Slot is
     (if Q.Oldest + Place < Capacity then Q.Oldest + Place else Q.Oldest + Place - Capacity);

   --  The byte that has Place others before it.
   function Element (Q : Queue; Place : Count) return Byte is (Q.Bytes (Slot_Of (Q, Place)));

   procedure Clear (Q : out Queue) with
     Post => Is_Empty (Q);

   procedure Put (Q : in out Queue; Item : Byte) with
     Pre  => not Is_Full (Q),
     Post => Q.Used = Q.Used'Old + 1
       and then Q.Oldest = Q.Oldest'Old
       and then Q.Bytes = (Q.Bytes'Old with delta Slot_Of (Q, Q.Used'Old) => Item);

   procedure Get (Q : in out Queue; Item : out Byte) with
     Pre  => not Is_Empty (Q),
     Post => Q.Used = Q.Used'Old - 1
       and then Item = Element (Q'Old, 0)
       and then (for all K in 0 .. Q.Used - 1 => Element (Q, K) = Element (Q'Old, K + 1));

   --  Makes room, if there is none, by forgetting the oldest byte.
   procedure Overwrite (Q : in out Queue; Item : Byte; Lost : out Boolean) with
     Post           => not Is_Empty (Q) and then Element (Q, Q.Used - 1) = Item,
     Contract_Cases =>
       (Is_Full (Q) => Lost and Is_Full (Q),
        others      => not Lost and Q.Used = Q.Used'Old + 1);

   ----------------------------------------------------------------------------------------------------------------
   --  Sending.

   type Bytes is array (Positive range <>) of Byte;

   procedure Encode (F : Frame; Line : in out Bytes) with
     Pre  => Line'First = 1 and Line'Last = F.Length + Overhead,
     Post => Line (1) = Start_Byte
       and Line (2) = Byte (F.Length)
       and (for all K in 1 .. F.Length => Line (K + 2) = F.Data (K))
       and Line (Line'Last) = -(Byte (F.Length) + Sum (F.Data, F.Length));

   --  Queues all of the frame, or nothing.
   procedure Send (F : Frame; Q : in out Queue; Sent : out Boolean) with
     Contract_Cases =>
       (Q.Used + F.Length + Overhead <= Capacity => Sent and Q.Used = Q.Used'Old + F.Length + Overhead,
        others                                   => not Sent and Q = Q'Old);

   ----------------------------------------------------------------------------------------------------------------
   --  Receiving.

   type Phase is (Hunting, At_Length, In_Payload, At_Check);
   type Event is (Nothing, Delivered, Too_Long, Corrupt);

   type Receiver is record
      State    : Phase := Hunting;
      Current  : Frame := Empty_Frame;
      Received : Payload_Length := 0;
   end record;

   function Is_Consistent (R : Receiver) return Boolean is
     (case R.State is
         when Hunting | At_Length => True,
         when In_Payload          => R.Received < R.Current.Length,
         when At_Check            => R.Received = R.Current.Length);

   procedure Take (R : in out Receiver; Item : Byte; Outcome : out Event) with
     Pre            => Is_Consistent (R),
     Post           => Is_Consistent (R) and (if Outcome /= Nothing then R.State = Hunting),
     Contract_Cases =>
       (R.State = Hunting    => Outcome = Nothing and (R.State = At_Length) = (Item = Start_Byte),
        R.State = At_Length  => Outcome = (if Item > Longest then Too_Long else Nothing),
        R.State = In_Payload => Outcome = Nothing and R.Current.Data (R.Received'Old + 1) = Item,
        R.State = At_Check   =>
          R.Current = R.Current'Old
          and Outcome = (if Item = -(Byte (R.Current.Length) + Sum (R.Current.Data, R.Current.Length))
                         then Delivered
                         else Corrupt));

   --  How often each event has happened. The counts stop at their limit.
   type Tally is array (Event) of Natural;

   Statistics : Tally := (others => 0);

   --  Reads up to the end of the next good frame, or until the queue is empty.
   procedure Poll (R : in out Receiver; Q : in out Queue; F : out Frame; Found : out Boolean) with
     Global => (In_Out => Statistics),
     Pre    => Is_Consistent (R),
     Post   => Is_Consistent (R)
       and (if Found then F = R.Current and Q.Used < Q.Used'Old else Is_Empty (Q))
       and (for all E in Event => Statistics (E) >= Statistics'Old (E));

end Serial_Link;
