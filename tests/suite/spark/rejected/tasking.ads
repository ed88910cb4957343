package Tasking is
   task Worker;
end Tasking;
